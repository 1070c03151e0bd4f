# `make install`, `make uninstall` and `make deb`.
PREFIX ?= /usr/local
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),/etc,$(PREFIX)/etc)
UNITDIR ?= $(PREFIX)/lib/systemd/system
UNITS := tgcd.service tgcd.socket
INSTALLED_CONFIG = $(DESTDIR)$(SYSCONFDIR)/tgcd/tgcd.conf
INSTALLED_DOCS = $(DESTDIR)$(PREFIX)/share/doc/tgcd
INSTALLED_DATA = $(DESTDIR)$(PREFIX)/share/tgcd
INSTALLED_MANUAL = $(DESTDIR)$(PREFIX)/share/man/man1/tgcd.1
EXAMPLES = $(shell find examples -type f ! -name '*.py')
DOCS = $(wildcard README.md) $(shell find docs -type f ! -name '*.in')
DEB := $(BUILD)/tgcd_$(VERSION)_$(shell dpkg --print-architecture 2>/dev/null).deb

.PHONY: install uninstall deb

# An existing configuration is the operator's, and is never replaced.
install: $(BUILD)/tgcd
	install -D -m 755 $< "$(DESTDIR)$(PREFIX)/bin/tgcd"
	test -e "$(INSTALLED_CONFIG)" || install -D -m 644 etc/tgcd.conf "$(INSTALLED_CONFIG)"
	@for unit in $(UNITS); do \
	    sed 's|/usr/bin/|$(PREFIX)/bin/|; s|/etc/tgcd/|$(SYSCONFDIR)/tgcd/|' systemd/$$unit | \
	    install -D -m 644 /dev/stdin "$(DESTDIR)$(UNITDIR)/$$unit" || exit 1; done
	@src/cli/manual.sh $< | sed -e '/@COMMANDS@/{r /dev/stdin' -e 'd}' -e 's|@PREFIX@|$(PREFIX)|' \
	    -e 's|@SYSCONFDIR@|$(SYSCONFDIR)|; s|@VERSION@|$(VERSION)|' docs/tgcd.1.in | \
	    install -D -m 644 /dev/stdin "$(INSTALLED_MANUAL)"
	@for file in $(DOCS); do install -D -m 644 $$file "$(INSTALLED_DOCS)/$$file" || exit 1; done
	@for file in $(EXAMPLES); do install -D -m 644 $$file "$(INSTALLED_DATA)/$$file" || exit 1; done

# The configuration and the database stay.
uninstall:
	$(RM) "$(DESTDIR)$(PREFIX)/bin/tgcd" "$(INSTALLED_MANUAL)" $(UNITS:%="$(DESTDIR)$(UNITDIR)/%")
	$(RM) -r "$(INSTALLED_DOCS)" "$(INSTALLED_DATA)"

# Built from a copy, with Debian's own flags, so that the checkout and its parent stay clean.
deb: | packages-build packages-deb
	$(RM) -r $(BUILD)/deb
	mkdir -p $(BUILD)/deb/tgcd
	tar --exclude node_modules -c Makefile .ci debian docs etc examples include schema src systemd \
	    tests $(wildcard README.md) | tar -x -C $(BUILD)/deb/tgcd
	cd $(BUILD)/deb/tgcd && env -u BUILD -u MAKEFLAGS dpkg-buildpackage --build=binary --no-sign
	cp $(BUILD)/deb/$(notdir $(DEB)) $(DEB)
	@echo "Install it with: sudo apt-get install $(abspath $(DEB))"
