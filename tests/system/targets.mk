# Tests on a whole Debian system made by debootstrap, which needs root.
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: test-systemd test-fresh

# The commit of release 1, whose package the guest upgrades.
RELEASE_1 := 857b60e
RELEASE_1_DEB := $(BUILD)/tgcd-release-1.deb

$(RELEASE_1_DEB): | packages-build packages-deb
	$(RM) -r $(BUILD)/release-1
	mkdir -p $(BUILD)/release-1
	git archive $(RELEASE_1) | tar -x -C $(BUILD)/release-1
	env -u BUILD -u MAKEFLAGS make -C $(BUILD)/release-1 deb
	cp $(BUILD)/release-1/build/tgcd_*.deb $@

test-systemd: deb $(RELEASE_1_DEB) | packages-system
	AS_ROOT=$(AS_ROOT) tests/system/under-systemd.sh $(DEB) $(RELEASE_1_DEB) $(BUILD)/guest

test-fresh: | packages-system
	$(AS_ROOT) tests/system/fresh-machine.sh
