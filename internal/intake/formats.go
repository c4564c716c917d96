package intake

import (
	"context"
	"io"

	"omavalvonta/internal/auditfile"
	"omavalvonta/internal/logfile"
)

// ReadFile reads a file of any format that the product knows, telling them apart by content.
func ReadFile(ctx context.Context, content *io.SectionReader, options logfile.Options, sink logfile.Sink) (logfile.Summary, error) {
	if format := auditfile.Detect(content, options); format != auditfile.None {
		return auditfile.Read(ctx, format, content, options, sink)
	}
	return logfile.Read(ctx, content, options, sink)
}
