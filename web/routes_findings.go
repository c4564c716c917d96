package web

import "omavalvonta/handlers"

var findingRoutes = []route{
	{"GET /findings", monitor, handlers.ListFindings},
	{"POST /findings/analyse", monitor, handlers.Analyse},
	{"GET /findings/{id}", monitor, handlers.ShowFinding},
	{"POST /findings/{id}/take", monitor, handlers.TakeFinding},
	{"POST /findings/{id}/note", monitor, handlers.NoteFinding},
	{"POST /findings/{id}/decide", monitor, handlers.DecideFinding},
	{"POST /findings/{id}/reopen", monitor, handlers.ReopenFinding},
	{"POST /findings/{id}/hold", monitor, handlers.HoldFinding},
	{"POST /findings/{id}/mute", monitor, handlers.MuteFinding},
	{"POST /findings/{id}/checklist", monitor, handlers.KeepChecklist},
	{"POST /findings/{id}/undo", monitor, handlers.UndoStep},
	{"POST /findings/{id}/aware", monitor, handlers.SetAware},
	{"POST /findings/{id}/ask", monitor, handlers.AskExplanation},
	{"GET /findings/{id}/request", monitor, handlers.DownloadExplanationRequest},
	{"POST /findings/{id}/case-file", monitor, handlers.DownloadCaseFile},
	{"POST /findings/{id}/letter", monitor, handlers.DownloadClientLetter},
	{"GET /findings/{id}/authority", monitor, handlers.ShowAuthorityRequest},

	{"POST /search/{id}/finding", monitor, handlers.StartFinding},
	{"GET /search/{id}/finding", monitor, handlers.ShowSuspicion},
	{"POST /search/{id}/finding/save", monitor, handlers.RaiseFinding},

	{"GET /findings/rules", monitor, handlers.ShowRules},
	{"POST /findings/rules", monitor, handlers.TuneRules},
	{"POST /findings/rules/unmute", monitor, handlers.Unmute},

	{"GET /findings/spot-checks", monitor, handlers.ListSpotChecks},
	{"POST /findings/spot-checks", monitor, handlers.DrawSpotCheck},
	{"GET /findings/spot-checks/{id}/samples", monitor, handlers.ShowSpotCheck},
	{"POST /findings/spot-checks/{id}/samples", monitor, handlers.RecordSpotCheck},

	{"GET /findings/records", monitor, handlers.ShowRecords},
	{"POST /findings/records", monitor, handlers.SignRecord},
	{"GET /findings/records/{id}/pdf", monitor, handlers.DownloadRecord},
}
