package web

import "omavalvonta/handlers"

var exportRoutes = []route{
	{"GET /sources/export", release, handlers.ShowExport},
	{"POST /sources/export", release, handlers.Export},
}
