package web

import "omavalvonta/handlers"

var deliveryRoutes = []route{
	{"GET /sources/delivery", admin, handlers.ShowDelivery},
	{"GET /sources/delivery/folders/new", admin, handlers.ShowNewFolder},
	{"POST /sources/delivery/folders/new", admin, handlers.AddFolder},
	{"GET /sources/delivery/folders/{id}", admin, handlers.ShowFolder},
	{"POST /sources/delivery/folders/{id}/files/{file}", admin, handlers.ReadFileAgain},
	{"POST /sources/delivery/folders/{id}/remove", admin, handlers.RemoveFolder},
	{"GET /sources/delivery/tokens/new", admin, handlers.ShowNewToken},
	{"POST /sources/delivery/tokens/new", admin, handlers.CreateToken},
	{"GET /sources/delivery/tokens/{id}", admin, handlers.ShowToken},
	{"POST /sources/delivery/tokens/{id}/revoke", admin, handlers.RevokeToken},
	{"GET /sources/delivery/syslog", admin, handlers.ShowSyslog},
	{"POST /sources/delivery/syslog", admin, handlers.SaveSyslog},
}
