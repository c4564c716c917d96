package web

import "omavalvonta/handlers"

var requestRoutes = []route{
	{"POST /requests", release, handlers.ListRequests},
	{"POST /requests/files", release, handlers.ListIssuedFiles},
	{"GET /requests/blank", release, handlers.DownloadBlankRequest},
	{"POST /requests/{id}/seek", release, handlers.SeekClient},
}
