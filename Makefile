# The window needs C libraries; `-tags ci` and `-tags nowindow` builds do not.
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^ *Version = "\(.*\)"/\1/p' FyneApp.toml)
PLATFORM := $(shell go env GOOS)-$(shell go env GOARCH)
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

# Tests that compare with these programs skip without them, so CI installs them.
TEST_PACKAGES := poppler-utils libfribidi-bin scram
WINDOW_PACKAGES := gcc libc6-dev pkg-config libgl1-mesa-dev xorg-dev libxkbcommon-dev libgl1-mesa-dri
SMOKE_PACKAGES := xvfb xauth xdotool openbox

.PHONY: build run test race smoke lint lab bench stage install uninstall package windows libraries clean

build: libraries
	go build -o mama .

run: build
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(go env GOOS)" != linux ]; then \
		./mama --example two-tier; \
	else \
		echo "There is no display, so here is the example's analysis."; echo; \
		./mama analyze assets/examples/two-tier.mama.yaml && \
		./mama report assets/examples/two-tier.mama.yaml -o mama-report.png && \
		echo && echo "The report is in mama-report.png."; \
	fi

test:
	@[ -z "$$CI" ] || sh .ci/need $(TEST_PACKAGES)
	CGO_ENABLED=0 go test -tags ci ./...

race:
	@sh .ci/need gcc libc6-dev
	go test -race -tags ci -timeout 30m ./...

# Drives the real window under Xvfb.
smoke: build
	@sh .ci/need $(SMOKE_PACKAGES)
	MAMA_BINARY=$(CURDIR)/mama xvfb-run -a -s '-screen 0 1280x720x24' go test -count=1 -tags smoke ./ui/internal/smoke

lint: libraries
	go vet -tags smoke,lab ./...
	go vet -tags nowindow ./...
	go run $(LINTER) run -c .ci/golangci.yml --build-tags smoke,lab ./...

# Holds the examples' predictions to running servers. It is timed, so CI leaves it out.
lab:
	CGO_ENABLED=0 go test -tags lab -skip Manual ./ui/internal/lab
	CGO_ENABLED=0 go build -tags lab -o dist/lab ./ui/internal/lab
	exec sh ui/internal/lab/unpack.sh dist/lab $(LABFLAGS)

bench:
	CGO_ENABLED=0 go test -tags ci -p 1 -run '^$$' -bench . -timeout 60m ./...

stage: build
	@sh .ci/need xz-utils
	sh .ci/stage

install uninstall: stage
	$(MAKE) -C dist/stage/mama $@ PREFIX='$(abspath $(PREFIX))'

# The desktop application, and a static build without the window for servers and CI.
package: stage
	tar -C dist/stage --owner=0 --group=0 -cJf dist/mama-$(VERSION)-$(PLATFORM).tar.xz mama
	CGO_ENABLED=0 go build -tags nowindow -ldflags '-s -w' -o dist/stage/mama-cli/mama .
	CGO_ENABLED=0 sh .ci/notices -tags nowindow >dist/stage/mama-cli/NOTICES.txt
	tar -C dist/stage --owner=0 --group=0 -cJf dist/mama-cli-$(VERSION)-$(PLATFORM).tar.xz mama-cli

windows:
	@sh .ci/need gcc-mingw-w64-x86-64
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc go build -o dist/mama.exe .

libraries:
	@sh .ci/need $(WINDOW_PACKAGES)

clean:
	rm -rf mama mama.exe mama-report.png dist
