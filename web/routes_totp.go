package web

import "omavalvonta/handlers"

var totpRoutes = []route{
	{"GET /login/code", public, handlers.ShowLoginCode},
	{"POST /login/code", throttled, handlers.FinishLogIn},

	{"GET /totp", totpSetUp, handlers.ShowTOTP},
	{"GET /totp/qr", totpSetUp, handlers.ShowTOTPImage},
	{"POST /totp", totpSetUp, handlers.EnableTOTP},
	{"POST /totp/kept", loggedIn, handlers.ForgetBackupCodes},
	{"POST /totp/remove", loggedIn, handlers.RemoveTOTP},

	{"POST /admin/totp", admin, handlers.RequireTOTP},
	{"POST /admin/accounts/{id}/totp", admin, handlers.ResetTOTP},
}
