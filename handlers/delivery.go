package handlers

import (
	"cmp"
	"strconv"

	"github.com/a-h/templ"

	"omavalvonta/internal/api"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/syslog"
	"omavalvonta/internal/token"
	"omavalvonta/internal/watch"
	"omavalvonta/views"
)

const (
	deliveryPath = "/sources/delivery"
	// usualSyslogAddress has the port of RFC 5425, and is safe with no certificate.
	usualSyslogAddress = "127.0.0.1:6514"
)

// Collector is a Host that also collects events in the background.
type Collector interface {
	Watcher() *watch.Service
	Syslog() *syslog.Service
}

func (c *Call) collector() Collector { return c.Host.(Collector) }

// ShowDelivery shows the three ways in which events arrive by themselves.
func ShowDelivery(c *Call) error {
	folders, err := watch.Folders(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	screen := views.DeliveryScreen{SyslogStatus: c.collector().Syslog().Status()}
	for _, folder := range folders {
		screen.Folders = append(screen.Folders, views.WatchedFolder{Folder: folder, Status: c.collector().Watcher().Status(folder.ID)})
	}
	if screen.Tokens, err = token.List(c.ctx(), c.Store, c.Actor); err != nil {
		return err
	}
	settings, err := syslog.Load(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	screen.SyslogOn, screen.SyslogSource = settings.Enabled, settings.Source
	return c.render(views.Delivery(screen))
}

// showWithSources shows a form that offers the sources' names.
func (c *Call) showWithSources(form views.Form, page func(form views.Form, sources []string) templ.Component) error {
	sources, err := intake.Sources(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.Name
	}
	return c.renderForm(form, page(form, names))
}

// ShowNewFolder shows the form for watching a folder.
func ShowNewFolder(c *Call) error { return showNewFolder(c, views.Form{}) }

func showNewFolder(c *Call, form views.Form) error {
	return c.showWithSources(form, views.NewFolder)
}

// AddFolder starts watching one.
func AddFolder(c *Call) error {
	folder := watch.Folder{Source: c.value("source"), Path: c.value("path"), Pattern: c.value("pattern")}
	folder, err := watch.Add(c.ctx(), c.Store, c.Config, c.Actor, folder)
	if err != nil {
		return c.retry(err, showNewFolder)
	}
	return c.done(views.FolderPath(folder.ID), "delivery.folder_added")
}

// ShowFolder shows the state of a folder's files.
func ShowFolder(c *Call) error {
	folder, err := watch.FolderByID(c.ctx(), c.Store, c.pathID("id"))
	if err != nil {
		return err
	}
	return c.render(views.Folder(views.WatchedFolder{Folder: folder, Status: c.collector().Watcher().Status(folder.ID)}))
}

// ReadFileAgain has one of a folder's files imported again.
func ReadFileAgain(c *Call) error {
	if err := c.collector().Watcher().ReadAgain(c.ctx(), c.Actor, c.pathID("id"), c.pathID("file")); err != nil {
		return err
	}
	return c.done(views.FolderPath(c.pathID("id")), "delivery.will_read")
}

// RemoveFolder stops watching one.
func RemoveFolder(c *Call) error {
	if err := watch.Remove(c.ctx(), c.Store, c.Actor, c.pathID("id")); err != nil {
		return err
	}
	return c.done(deliveryPath, "delivery.folder_removed")
}

// newSecret waits in the session for the one page that shows it.
type newSecret struct {
	tokenID int64
	secret  string
}

// ShowNewToken shows the form for making a token.
func ShowNewToken(c *Call) error { return showNewToken(c, views.Form{}) }

func showNewToken(c *Call, form views.Form) error {
	return c.showWithSources(form, views.NewToken)
}

// CreateToken makes one.
func CreateToken(c *Call) error {
	t, secret, err := token.Create(c.ctx(), c.Store, c.Actor, c.value("source"), c.value("label"))
	if err != nil {
		return c.retry(err, showNewToken)
	}
	c.Session.newSecret.put(newSecret{t.ID, secret})
	return c.redirect(views.TokenPath(t.ID))
}

// ShowToken shows a token, and how to send with it.
func ShowToken(c *Call) error {
	t, err := token.ByID(c.ctx(), c.Store, c.Actor, c.pathID("id"))
	if err != nil {
		return err
	}
	made, _ := c.Session.newSecret.take()
	if made.tokenID != t.ID {
		made.secret = ""
	}
	return c.render(views.Token(t, made.secret, api.Origin(c.R)))
}

// RevokeToken ends one.
func RevokeToken(c *Call) error {
	if err := token.Revoke(c.ctx(), c.Store, c.Actor, c.pathID("id")); err != nil {
		return err
	}
	return c.done(deliveryPath, "token.revoked", strconv.FormatInt(c.pathID("id"), 10))
}

// ShowSyslog shows the listener's settings.
func ShowSyslog(c *Call) error { return showSyslog(c, views.Form{}) }

// showSyslog never sends the private key to the browser, not even one that was just typed.
func showSyslog(c *Call, form views.Form) error {
	saved, err := syslog.Load(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	if form.Values == nil {
		form = formOf("enabled", flag(saved.Enabled), "listen", cmp.Or(saved.Listen, usualSyslogAddress), "source", saved.Source,
			"certificate", saved.CertificatePEM, "client_ca", saved.ClientCAPEM)
	}
	form.Values.Del("private_key")
	return c.showWithSources(form, func(form views.Form, sources []string) templ.Component {
		return views.Syslog(form, sources, saved.PrivateKeyPEM != "")
	})
}

// SaveSyslog saves them. An empty key field keeps the saved key, as long as there is a certificate.
func SaveSyslog(c *Call) error {
	saved, err := syslog.Load(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	settings := syslog.Settings{
		Enabled: c.checked("enabled"), Listen: c.value("listen"), Source: c.value("source"),
		CertificatePEM: c.value("certificate"), PrivateKeyPEM: c.value("private_key"), ClientCAPEM: c.value("client_ca"),
	}
	if settings.CertificatePEM != "" {
		settings.PrivateKeyPEM = cmp.Or(settings.PrivateKeyPEM, saved.PrivateKeyPEM)
	}
	if err := syslog.Save(c.ctx(), c.Store, c.Actor, settings); err != nil {
		return c.retry(err, showSyslog)
	}
	return c.done(deliveryPath, "common.saved")
}
