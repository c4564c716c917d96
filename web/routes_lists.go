package web

import "omavalvonta/handlers"

var listRoutes = []route{
	{"GET /sources/lists", monitor, handlers.ShowLists},
	{"POST /sources/lists", monitor, handlers.ImportList},
	{"GET /sources/lists/template/{name}", monitor, handlers.DownloadListTemplate},
	{"GET /sources/lists/staff/{id}", monitor, handlers.ShowEmployee},
	{"POST /sources/lists/staff/{id}", monitor, handlers.SaveEmployee},
	{"POST /sources/lists/staff/{id}/remove", monitor, handlers.RemoveEmployee},
	{"GET /sources/codes", monitor, handlers.ShowCodes},
	{"POST /sources/codes", monitor, handlers.ImportCodes},
	{"GET /sources/codes/name", monitor, handlers.ShowCode},
	{"POST /sources/codes/name", monitor, handlers.NameCode},
}
