package web

import (
	"omavalvonta/handlers"
)

var disclosureRoutes = []route{
	{"GET /disclosures", releaseOrWills, handlers.ListNotices},
	{"POST /disclosures/of-client", release, handlers.ListClientNotices},
	{"POST /disclosures/filed", release, handlers.MarkFiled},
	{"GET /disclosures/new", release, handlers.ShowNewNotice},
	{"POST /disclosures/new", release, handlers.RecordNotice},
	{"GET /disclosures/notices/{id}", release, handlers.ShowNotice},
	{"GET /disclosures/notices/{id}/pdf", release, handlers.DownloadNotice},
	{"GET /disclosures/logged", release, handlers.ListLoggedDisclosures},

	{"GET /disclosures/wills", wills, handlers.ShowWills},
	{"POST /disclosures/wills", wills, handlers.FindWills},
	{"POST /disclosures/wills/settings", wills, handlers.SaveWillSettings},
	{"POST /disclosures/wills/import", wills, handlers.ImportWills},
	{"GET /disclosures/wills/{id}", wills, handlers.ShowClientWills},
	{"GET /disclosures/wills/{id}/summary", wills, handlers.DownloadBanSummary},
	{"GET /disclosures/wills/{id}/{document}", wills, handlers.ShowWill},
	{"POST /disclosures/wills/{id}/{document}", wills, handlers.SaveWill},
	{"POST /disclosures/wills/{id}/{document}/void", wills, handlers.VoidWill},
	{"GET /disclosures/wills/{id}/{document}/copy", wills, handlers.DownloadWill},
}
