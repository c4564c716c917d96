package web

import (
	"omavalvonta/handlers"
	"omavalvonta/internal/access"
)

var sourceRoutes = []route{
	{"GET /sources", guard{rights: access.Rights{access.Monitor, access.Release, access.Admin}}, handlers.ShowSources},
	{"GET /sources/{id}", monitor, handlers.ShowSource},
	{"POST /sources/{id}", monitor, handlers.SaveDefaults},
	{"POST /sources/closures/{id}", monitor, handlers.MarkClosure},
	{"GET /sources/scorecard/{id}", monitor, handlers.DownloadScorecard},
}
