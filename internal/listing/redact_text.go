package listing

// TextWithoutHetus puts Mark in place of anyone's hetu.
func TextWithoutHetus(text string) string { return redact(text, "") }
