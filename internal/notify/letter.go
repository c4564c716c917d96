package notify

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"mime"
	"mime/quotedprintable"
	"strings"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// letter is the part of a message that tells one from another.
type letter struct{ subject, text string }

func testLetter(lang i18n.Lang) letter {
	return letter{subject: lang.T("notify.mail.test_subject"), text: lang.T("notify.mail.test")}
}

// letter puts the most urgent first.
func (w Waiting) letter(lang i18n.Lang) letter {
	subject, lines := lang.T("notify.mail.subject"), []string{lang.T("notify.mail.lead"), ""}
	if w.Damaged {
		subject, lines = lang.T("notify.mail.damaged_subject"), append(lines, "- "+lang.T("notify.mail.damaged"))
	}
	add := func(key string, count int) {
		if count > 0 {
			lines = append(lines, "- "+lang.N(key, count))
		}
	}
	add("notify.mail.breaches", w.BreachesToNotify)
	add("notify.mail.requests", w.RequestsDue)
	add("notify.mail.findings", w.NewFindings)
	add("notify.mail.sources", w.SilentSources)
	add("notify.mail.notices", w.NoticesToFile)
	if w.ArchiveOverdue {
		lines = append(lines, "- "+lang.T("notify.mail.archive"))
	}
	return letter{subject: subject, text: strings.Join(lines, "\n")}
}

// encode gives the message in 7-bit lines. No text can add a header: the addresses were checked when
// they were saved, and the subject's encoding covers line breaks.
func (l letter) encode(settings Settings, organisation string, now time.Time) []byte {
	subject := mime.QEncoding.Encode("utf-8", strings.TrimSuffix(l.subject+" – "+organisation, " – "))
	_, domain, _ := strings.Cut(settings.Sender, "@")
	var message bytes.Buffer
	for _, header := range [][2]string{
		{"From", "Omavalvonta <" + settings.Sender + ">"},
		{"To", strings.Join(settings.Recipients, ",\r\n ")},
		{"Subject", strings.ReplaceAll(subject, "?= =?", "?=\r\n =?")},
		{"Date", now.In(event.Helsinki).Format(time.RFC1123Z)},
		{"Message-ID", "<" + rand.Text() + "@" + domain + ">"},
		// RFC 3834: no out-of-office replies.
		{"Auto-Submitted", "auto-generated"},
		{"MIME-Version", "1.0"},
		{"Content-Type", "text/plain; charset=utf-8"},
		{"Content-Transfer-Encoding", "quoted-printable"},
	} {
		fmt.Fprintf(&message, "%s: %s\r\n", header[0], header[1])
	}
	message.WriteString("\r\n")

	paragraphs := []string{organisation, l.text}
	if settings.Link != "" {
		paragraphs = append(paragraphs, settings.Lang.T("notify.mail.open", settings.Link))
	}
	paragraphs = append(paragraphs, settings.Lang.T("notify.mail.footer"))
	// Writing to a buffer cannot fail.
	body := quotedprintable.NewWriter(&message)
	_, _ = fmt.Fprintln(body, strings.TrimSpace(strings.Join(paragraphs, "\n\n")))
	_ = body.Close()
	return message.Bytes()
}
