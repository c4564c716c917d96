package event

// ActionsByLetter holds the letters of create, read, update and delete. E, execute, has no counterpart in LKT1.2.
var ActionsByLetter = map[string]Code{"C": ActionOriginate, "R": ActionAccess, "U": ActionAmend, "D": ActionDestroy}
