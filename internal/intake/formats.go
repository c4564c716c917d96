package intake

import (
	"context"
	"io"

	"omavalvonta/internal/logfile"
)

// ReadFile reads a file of any format that the product knows, telling them apart by content.
func ReadFile(ctx context.Context, content *io.SectionReader, options logfile.Options, sink logfile.Sink) (logfile.Summary, error) {
	return logfile.Read(ctx, content, options, sink)
}
