# Tests on a whole Debian system made by debootstrap, which needs root.
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: test-systemd test-fresh

test-systemd: deb | packages-system
	AS_ROOT=$(AS_ROOT) tests/system/under-systemd.sh $(DEB) $(BUILD)/guest

test-fresh: | packages-system
	$(AS_ROOT) tests/system/fresh-machine.sh
