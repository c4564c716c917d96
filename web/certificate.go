package web

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"omavalvonta/internal/fault"
)

const (
	// Apple's systems refuse a certificate that is valid for more than 825 days.
	certificateLife = 820 * 24 * time.Hour
	renewalMargin   = 30 * 24 * time.Hour
)

var hostName = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)

// Certificate tells people which generated certificate to trust.
type Certificate struct {
	// File holds the public part alone, and may be handed out.
	File string
	// Fingerprint is the SHA-256 of the certificate.
	Fingerprint string
	Expires     time.Time
}

// ownCertificate is self-signed and no authority, so trusting it vouches for its own names only.
type ownCertificate struct {
	// privateFile holds the certificate too, so that one rename replaces the pair.
	privateFile, publicFile string
	names                   []string
	addresses               []net.IP
	announce                func(Certificate)
	current                 atomic.Pointer[tls.Certificate]
}

func newOwnCertificate(n Network, keyFile string) (*ownCertificate, error) {
	stem := strings.TrimSuffix(keyFile, filepath.Ext(keyFile))
	c := &ownCertificate{
		privateFile: stem + "-tls.key", publicFile: stem + "-tls.crt", announce: n.OnCertificate,
		names: []string{"localhost"}, addresses: machineAddresses(),
	}
	if machine, err := os.Hostname(); err == nil && hostName.MatchString(strings.ToLower(machine)) {
		c.names = append(c.names, strings.ToLower(machine))
	}
	for _, host := range n.Hosts {
		if address := net.ParseIP(host); address != nil {
			c.addresses = append(c.addresses, address)
		} else if name := strings.ToLower(host); hostName.MatchString(name) {
			c.names = append(c.names, name)
		} else {
			return nil, fault.New(fault.Invalid, "network.bad_host", host)
		}
	}
	listen, _, _ := net.SplitHostPort(n.Listen)
	if address := net.ParseIP(listen); address != nil && !address.IsUnspecified() {
		c.addresses = append(c.addresses, address)
	}
	slices.Sort(c.names)
	c.names = slices.Compact(c.names)
	slices.SortFunc(c.addresses, func(a, b net.IP) int { return bytes.Compare(a.To16(), b.To16()) })
	c.addresses = slices.CompactFunc(c.addresses, net.IP.Equal)
	return c, nil
}

// machineAddresses leaves IPv6 out: those change daily, and each change would need trusting anew.
func machineAddresses() []net.IP {
	found := []net.IP{net.IPv4(127, 0, 0, 1), net.IPv6loopback}
	// Without the list, the names still work.
	all, _ := net.InterfaceAddrs()
	for _, address := range all {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			found = append(found, network.IP)
		}
	}
	return found
}

// refresh takes the kept certificate into use, or a new one if that no longer fits.
func (c *ownCertificate) refresh(now time.Time) error {
	kept, err := os.ReadFile(c.privateFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return c.cannotKeep(err)
	}
	pair, err := tls.X509KeyPair(kept, kept)
	if err != nil || !c.fits(pair.Leaf, now) {
		if pair, err = c.generate(now); err != nil {
			return c.cannotKeep(err)
		}
	}
	public := certificatePEM(pair.Leaf.Raw)
	if written, _ := os.ReadFile(c.publicFile); !bytes.Equal(written, public) {
		if err := replaceFile(c.publicFile, public, 0o644); err != nil {
			return c.cannotKeep(err)
		}
	}
	if old := c.current.Swap(&pair); c.announce != nil && (old == nil || !old.Leaf.Equal(pair.Leaf)) {
		fingerprint := strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(pair.Leaf.Raw)), " ", ":")
		c.announce(Certificate{File: c.publicFile, Fingerprint: fingerprint, Expires: pair.Leaf.NotAfter})
	}
	return nil
}

func (c *ownCertificate) cannotKeep(cause error) error {
	return fmt.Errorf("%w: %w", fault.New(fault.Unavailable, "network.cannot_keep_certificate", c.privateFile), cause)
}

// fits allows an address that has gone, since an unplugged cable is no reason for a new certificate.
func (c *ownCertificate) fits(leaf *x509.Certificate, now time.Time) bool {
	missing := func(address net.IP) bool { return !slices.ContainsFunc(leaf.IPAddresses, address.Equal) }
	return now.After(leaf.NotBefore) && now.Add(renewalMargin).Before(leaf.NotAfter) &&
		slices.Equal(leaf.DNSNames, c.names) && !slices.ContainsFunc(c.addresses, missing)
}

func (c *ownCertificate) generate(now time.Time) (tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return tls.Certificate{}, err
	}
	// A workstation's clock may be behind.
	start := now.Add(-24 * time.Hour)
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "Omavalvonta " + now.Format(time.DateTime)},
		NotBefore: start, NotAfter: start.Add(certificateLife), DNSNames: c.names, IPAddresses: c.addresses,
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
	}
	signed, signErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	private, keyErr := x509.MarshalPKCS8PrivateKey(key)
	if err := errors.Join(signErr, keyErr); err != nil {
		return tls.Certificate{}, err
	}
	both := append(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}), certificatePEM(signed)...)
	if err := replaceFile(c.privateFile, both, 0o600); err != nil {
		return tls.Certificate{}, err
	}
	return tls.X509KeyPair(both, both)
}

func certificatePEM(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
}

func replaceFile(path string, content []byte, mode fs.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".tls-*")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(content)
	if err := errors.Join(err, draft.Sync(), draft.Close(), os.Chmod(draft.Name(), mode)); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
