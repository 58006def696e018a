
# The file association, shell completion and notices, which the rules above leave out.
Staged := $(wildcard usr/local/share usr/share)
Extras := mime/packages/org.mama.mama.xml bash-completion/completions/mama doc/mama/NOTICES.txt
Share = $(DESTDIR)$(PREFIX)/share
Refresh = [ -n "$(DESTDIR)" ] || { update-mime-database "$(Share)/mime"; update-desktop-database "$(Share)/applications"; true; } >/dev/null 2>&1

user-install user-uninstall: Share = $(DESTDIR)$(HOME)/.local/share
install user-install: install-extras
uninstall user-uninstall: uninstall-extras

install-extras:
	for file in $(Extras) applications/org.mama.mama.desktop; do install -Dm644 "$(Staged)/$$file" "$(Share)/$$file" || exit 1; done
	@$(Refresh)

uninstall-extras:
	for file in $(Extras); do rm -f "$(Share)/$$file"; done
	@$(Refresh)
