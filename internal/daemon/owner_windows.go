package daemon

// AccountFor is empty on Windows, where any account but the local system would need its password stored.
func AccountFor(string) (string, error) { return "", nil }
