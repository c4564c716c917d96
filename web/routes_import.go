package web

import "omavalvonta/handlers"

var importRoutes = []route{
	{"GET /sources/import", monitor, handlers.ShowUpload},
	{"POST /sources/import", monitor, handlers.Upload},
	{"GET /sources/import/{id}", monitor, handlers.ShowPreview},
	{"POST /sources/import/{id}", monitor, handlers.SubmitPreview},
	{"POST /sources/import/{id}/drop", monitor, handlers.DropPreview},
	{"GET /sources/imports/{id}", monitor, handlers.ShowImport},
	{"POST /sources/imports/{id}/void", monitor, handlers.VoidImport},
	{"POST /sources/imports/{id}/retry", monitor, handlers.RetryRejected},
}
