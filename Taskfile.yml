# With no Task installed: go run github.com/go-task/task/v3/cmd/task@v3.54.0 NAME
version: "3"

tasks:
  default:
    cmd: "{{.TASK_EXE}} --list"
    silent: true
  demo:
    desc: Serve the demo clinic
    cmd: go run . demo {{.CLI_ARGS}}
  build:
    desc: Build the binary
    env: { CGO_ENABLED: "0" }
    cmd: go build -trimpath -o omavalvonta{{exeExt}} .
  dist:
    desc: Build the release archives into dist/ (one only with "-- linux/amd64")
    cmd: go run ./scripts/dist {{.CLI_ARGS}}
  generate:
    desc: Generate the Go code of the templ views
    cmd: go generate ./views
  test:
    desc: Run all tests, installing what they need
    cmd: scripts/test {{.CLI_ARGS}}
  check:
    desc: Check generated code, types and lint
    cmd: scripts/check
  bench:
    desc: Measure the program at one and ten million events, beside the sqlite3 shell
    cmd: go run ./bench {{.CLI_ARGS}}
  screenshots:
    desc: Take the screenshots of the docs again
    cmd: scripts/test ./e2e -count 1 -run "TestEveryScreenOfTheDemo|TestTheFindingsOfTheDemo" -screenshots {{.ROOT_DIR}}/docs/images
