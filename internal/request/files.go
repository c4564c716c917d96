package request

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/store"
)

// FileKind is what an issued file is. Each has the label "request.kind.<name>".
type FileKind string

// The kinds.
const (
	KindReport    FileKind = "report"
	KindCover     FileKind = "cover"
	KindRefusal   FileKind = "refusal"
	KindStatement FileKind = "statement"
)

// File describes an issued file (LRY10). Its JSON names are part of the storage format.
type File struct {
	ID int64 `json:"id"`
	// RequestID is 0 for a walk-in client's report and for an internal one.
	RequestID     int64  `json:"request,omitempty"`
	RequestNumber string `json:"request_number,omitempty"`
	// Reference is printed on each of its pages.
	Reference string          `json:"reference"`
	Kind      FileKind        `json:"kind"`
	Format    document.Format `json:"format"`
	Lang      i18n.Lang       `json:"lang"`
	SHA256    string          `json:"sha256"`
	Issued    access.Stamp    `json:"issued"`

	Audience  report.Audience `json:"audience"`
	Requester string          `json:"requester"`
	Identity  Identity        `json:"identity"`
	// Client has the keys of the accepted matches too.
	Client Client `json:"client"`
	// Report is nil for a letter.
	Report *Contents `json:"report,omitempty"`
}

// Contents is what a report covers, and what its issuer was warned of.
type Contents struct {
	Level    int            `json:"level"`
	Period   event.Period   `json:"period"`
	Entries  int            `json:"entries"`
	LogSize  int64          `json:"log_size"`
	Warnings []i18n.Message `json:"warnings,omitempty"`
}

// Name is the file's name without its extension. It names no person.
func (f File) Name() string { return f.Lang.T("request.file_name."+string(f.Kind)) + "-" + f.Reference }

// Issued is a file with its content.
type Issued struct {
	File
	Content []byte
	// facts are added to the log entry about issuing it.
	facts event.Facts
}

var (
	// A file's owner is its request. Its content has the same id, in a table that no listing opens.
	files    = store.NewTable[File]("issued_file")
	contents = store.NewTable[[]byte]("issued_content")
)

// newReference is random, since a page must have its reference before the file has its id.
func (d Desk) newReference() string { return d.today().String() + "-" + rand.Text()[:6] }

func hashOf(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func (d Desk) newFile(r Request, kind FileKind, format document.Format, doc document.Document) (Issued, error) {
	var out bytes.Buffer
	err := document.Write(&out, format, doc)
	client := r.Client
	client.Keys = r.ClientKeys()
	return Issued{Content: out.Bytes(), File: File{
		Reference: doc.Reference, Kind: kind, Format: format, Lang: r.Lang, SHA256: hashOf(out.Bytes()), Issued: d.stamp(),
		Audience: r.Audience, Requester: r.Requester, Identity: r.Identity, Client: client,
	}}, err
}

// keep seals the file and puts its hash in the log.
func (d Desk) keep(tx *store.Tx, r Request, issued *Issued) (err error) {
	if issued.ID, err = files.NextID(tx); err != nil {
		return err
	}
	if r.ID != 0 {
		issued.RequestID, issued.RequestNumber = r.ID, r.Number()
	}
	if err := files.PutOwned(tx, issued.ID, r.ID, issued.File); err != nil {
		return err
	}
	if err := contents.Put(tx, issued.ID, issued.Content); err != nil {
		return err
	}
	facts := r.facts().With("reference", issued.Reference).With("requester", r.Requester).With("sha256", issued.SHA256).And(issued.facts)
	if issued.Kind != KindReport {
		return tx.Log(d.Actor.Entry(event.KindApplication, event.ActionOriginate, "letter_issued", facts))
	}
	action := event.ActionDisclose
	if r.Audience == report.ForInternal {
		action = event.ActionReport
	}
	return tx.Log(d.Actor.Entry(event.KindLogView, action, "report_issued", facts.And(r.orderFacts())))
}

// FilesOf lists the files of a request that Get has returned, the oldest first.
func (d Desk) FilesOf(ctx context.Context, r Request) ([]File, error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return nil, err
	}
	var all []File
	for file, err := range files.Of(ctx, d.Store, r.ID) {
		if err != nil {
			return nil, err
		}
		all = append(all, file)
	}
	return all, nil
}

// Files lists the issued files, the newest first. A text limits them as in List, and finds a reference too.
func (d Desk) Files(ctx context.Context, text string) ([]File, error) {
	if _, err := d.look(ctx, store.ToListIssuedFiles, event.Facts("").With("text", text), nil); err != nil {
		return nil, err
	}
	all, err := files.All(ctx, d.Store)
	all = slices.DeleteFunc(all, func(f File) bool { return !isListed(text, f.RequestNumber, f.Client, f.Requester, f.Reference) })
	slices.Reverse(all)
	return all, err
}

// File describes one issued file.
func (d Desk) File(ctx context.Context, id int64) (File, error) {
	return d.openFile(ctx, id, store.ToViewIssuedFile)
}

func (d Desk) openFile(ctx context.Context, id int64, purpose store.Purpose) (File, error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return File{}, err
	}
	file, found, err := files.Get(ctx, d.Store, id)
	if err == nil && !found {
		err = fault.New(fault.NotFound, "request.fault.file_not_found")
	}
	if err == nil {
		_, err = d.look(ctx, purpose, event.Facts("").With("reference", file.Reference), file.Client.Keys)
	}
	if err != nil {
		return File{}, err
	}
	return file, nil
}

// Download gives the very bytes that were issued, and logs that it did.
func (d Desk) Download(ctx context.Context, id int64) (Issued, error) {
	file, err := d.openFile(ctx, id, store.ToDownloadIssuedFile)
	if err == nil {
		err = d.needNotRefused(ctx, file)
	}
	if err != nil {
		return Issued{}, err
	}
	content, _, err := contents.Get(ctx, d.Store, id)
	if err == nil && hashOf(content) != file.SHA256 {
		err = fault.New(fault.Damaged, "store.records_damaged", contents.Class)
	}
	return Issued{File: file, Content: content}, err
}

// WithheldBy reports whether the file is a report made before its request was reopened and refused (LRY3.2).
func (f File) WithheldBy(r Request) bool { return f.Report != nil && r.Outcome == Refused }

func (d Desk) needNotRefused(ctx context.Context, file File) error {
	r, _, err := requests.Get(ctx, d.Store, file.RequestID)
	if err == nil && file.WithheldBy(r) {
		return r.needWaiting()
	}
	return err
}

// Identify tells whether the content is, byte for byte, a file that was issued.
func (d Desk) Identify(ctx context.Context, content io.Reader) (file File, found bool, err error) {
	hash := sha256.New()
	if _, err := io.Copy(hash, content); err != nil {
		return File{}, false, err
	}
	sum := hex.EncodeToString(hash.Sum(nil))
	if _, err := d.look(ctx, store.ToCheckIssuedFile, event.Facts("").With("sha256", sum), nil); err != nil {
		return File{}, false, err
	}
	all, err := files.All(ctx, d.Store)
	if i := slices.IndexFunc(all, func(f File) bool { return f.SHA256 == sum }); i >= 0 {
		return all[i], true, nil
	}
	return File{}, false, err
}
