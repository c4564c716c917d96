package web

import "omavalvonta/handlers"

var integrityRoutes = []route{
	{"GET /integrity", monitorOrAdmin, handlers.ShowIntegrity},
	{"POST /integrity/verify", monitorOrAdmin, handlers.Verify},
	{"GET /integrity/certificate", monitorOrAdmin, handlers.DownloadIntegrityCertificate},
	{"POST /integrity/repair", admin, handlers.Repair},

	{"GET /integrity/archive", monitorOrAdmin, handlers.ShowArchives},
	{"POST /integrity/archive/schedule", admin, handlers.ScheduleArchive},
	{"POST /integrity/archive/forget", admin, handlers.ForgetArchive},
	{"POST /integrity/archive/run", monitorOrAdmin, handlers.RunArchive},
	{"POST /integrity/archive/compare", monitorOrAdmin, handlers.CompareArchive},

	{"GET /integrity/retention", monitorOrAdmin, handlers.ShowRetention},
	{"GET /integrity/retention/{id}", monitorOrAdmin, handlers.DownloadDestruction},
	{"POST /integrity/retention/purge", admin, handlers.Purge},
	{"POST /integrity/holds", monitor, handlers.PlaceHold},
	{"GET /integrity/holds/{id}", monitor, handlers.ShowHold},
	{"POST /integrity/holds/{id}", monitor, handlers.LiftHold},
}
