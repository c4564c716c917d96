package web

import (
	"slices"

	"omavalvonta/handlers"
	"omavalvonta/internal/access"
)

// guard says who may use a route. The zero value admits no one.
type guard struct {
	// anyone needs no session, and anySession no right.
	anyone, anySession bool
	// beforeSetup also serves while there is no installation; setupLink serves only then, to the holder of the link.
	beforeSetup, setupLink bool
	// firstPassword also serves an account that must still change its password.
	firstPassword bool
	// totpSetUp, like firstPassword, also serves one that must still set up its second factor.
	totpSetUp bool
	// throttled limits the failed attempts of an address.
	throttled bool
	// Any one of the rights will do.
	rights access.Rights
}

var (
	public       = guard{anyone: true}
	always       = guard{anyone: true, beforeSetup: true}
	setupLink    = guard{anyone: true, beforeSetup: true, setupLink: true}
	throttled    = guard{anyone: true, throttled: true}
	totpSetUp    = guard{anySession: true, totpSetUp: true}
	loggedIn     = guard{anySession: true}
	halfLoggedIn = guard{anySession: true, firstPassword: true}

	monitor        = guard{rights: access.Rights{access.Monitor}}
	release        = guard{rights: access.Rights{access.Release}}
	admin          = guard{rights: access.Rights{access.Admin}}
	wills          = guard{rights: access.Rights{access.Wills}}
	releaseOrWills = guard{rights: access.Rights{access.Release, access.Wills}}
	monitorOrAdmin = guard{rights: access.Rights{access.Monitor, access.Admin}}
)

type route struct {
	pattern string
	guard   guard
	handler handlers.Handler
}

var routes = slices.Concat(
	coreRoutes,
	requestRoutes,
	totpRoutes,
	findingRoutes,
	disclosureRoutes,
	integrityRoutes,
	sourceRoutes,
	importRoutes,
	listRoutes,
	exportRoutes,
	deliveryRoutes,
	notifyRoutes,
)

var coreRoutes = []route{
	{"GET /setup/{token}", setupLink, handlers.ShowSetup},
	{"POST /setup/{token}", setupLink, handlers.SetUp},
	{"GET /recovery-code", admin, handlers.ShowRecoveryCode},
	{"POST /recovery-code", admin, handlers.ConfirmRecoveryCode},

	{"POST /language", always, handlers.SetLanguage},
	{"GET /guide", always, handlers.ShowGuide},
	{"GET /login", public, handlers.ShowLogin},
	{"POST /login", throttled, handlers.LogIn},
	{"GET /recover", public, handlers.ShowRecover},
	{"POST /recover", throttled, handlers.Recover},
	{"POST /logout", halfLoggedIn, handlers.LogOut},
	{"POST /session", halfLoggedIn, handlers.KeepSession},
	{"GET /password", halfLoggedIn, handlers.ShowPassword},
	{"POST /password", halfLoggedIn, handlers.ChangePassword},

	{"GET /{$}", loggedIn, handlers.Home},
	{"GET /jobs/{id}", loggedIn, handlers.ShowJob},
	{"POST /jobs/{id}/cancel", loggedIn, handlers.CancelJob},

	{"GET /search", monitor, handlers.ShowSearch},
	{"POST /search", monitor, handlers.Search},
	{"GET /search/{id}", monitor, handlers.ShowResult},
	{"GET /search/{id}/summary", monitor, handlers.ShowSummary},
	{"GET /search/{id}/events/{ref}", monitor, handlers.ShowDetail},
	{"GET /search/{id}/narrow", monitor, handlers.NarrowSearch},
	{"POST /search/{id}/cancel", monitor, handlers.CancelSearch},
	{"POST /search/{id}/page", monitor, handlers.TurnPage},
	{"POST /search/{id}/pivot", monitor, handlers.PivotSearch},
	{"POST /search/{id}/print", monitor, handlers.PrintResult},
	{"POST /search/{id}/export", monitor, handlers.ExportResult},
	{"GET /search/{id}/client-report", release, handlers.ShowClientReport},
	{"GET /search/{id}/level-3", monitor, handlers.ShowSearchReport},
	{"POST /search/{id}/level-3", monitor, handlers.IssueSearchReport},

	{"GET /admin", admin, handlers.Admin},
	{"GET /admin/accounts", admin, handlers.ListAccounts},
	{"GET /admin/accounts/new", admin, handlers.ShowNewAccount},
	{"POST /admin/accounts/new", admin, handlers.CreateAccount},
	{"GET /admin/accounts/{id}", admin, handlers.ShowAccount},
	{"POST /admin/accounts/{id}", admin, handlers.EditAccount},
	{"POST /admin/accounts/{id}/password", admin, handlers.ResetPassword},
	{"POST /admin/accounts/{id}/unlock", admin, handlers.UnlockAccount},
	{"GET /admin/organisation", admin, handlers.ShowOrganisation},
	{"POST /admin/organisation", admin, handlers.SaveOrganisation},
	{"GET /admin/letters", admin, handlers.ShowLetterTexts},
	{"POST /admin/letters", admin, handlers.SaveLetterTexts},
}
