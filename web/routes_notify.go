package web

import "omavalvonta/handlers"

var notifyRoutes = []route{
	{"GET /admin/email", admin, handlers.ShowEmail},
	{"POST /admin/email", admin, handlers.SaveEmail},
}
