# The Debian packages that we need, and their installation. Whatever is compiled waits for
# `packages`, which names the missing ones. A goal that defines PACKAGES_goal, even as nothing, has
# them installed first, with those that it lists; NO_INSTALL=1 prevents that.

PACKAGES := gcc libc6-dev zlib1g-dev libsodium-dev libjansson-dev libgc-dev tcc libtcc-dev \
	libgit2-dev libarchive-dev
PACKAGES_demo += git
PACKAGES_test += libcunit1-dev git ccache ninja-build neovim man-db dpkg-dev strace gdb
PACKAGES_lint += libcunit1-dev clang clang-format clang-tidy shellcheck
PACKAGES_deb += dpkg-dev
PACKAGES_ci-packages += $(PACKAGES_test) $(PACKAGES_lint) $(PACKAGES_deb) libclang-rt-dev chromium
PACKAGES_install-packages +=

installing_goals = $(foreach goal,$(MAKECMDGOALS),\
	$(if $(filter undefined,$(origin PACKAGES_$(goal))),,$(goal)))
wanted_packages = $(sort $(PACKAGES) $(foreach goal,$(MAKECMDGOALS),$(PACKAGES_$(goal))))
may_install = $(if $(filter-out 0,$(NO_INSTALL)),,$(strip $(installing_goals)))

# Without dpkg we cannot tell, and leave it to the compiler.
missing_packages = $(strip $(if $(shell command -v dpkg-query),$(filter-out \
	$(shell dpkg-query -W -f '$${Status} $${Package}\n' $(wanted_packages) 2>/dev/null | \
		sed -n 's/.* ok installed //p'),$(wanted_packages))))

PROBED_HEADERS := zlib.h sodium.h jansson.h gc.h libtcc.h git2.h archive.h \
	$(if $(filter test,$(MAKECMDGOALS)),CUnit/CUnit.h)

define install_packages
	echo 'Installing the missing packages: $(1)' >&2; \
	sudo=; [ "$$(id -u)" = 0 ] || sudo=sudo; \
	apt_get="$$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120"; \
	$$apt_get update; \
	$$apt_get install -y --no-install-recommends $(1) || \
		{ echo 'Could not install them. As root, run: apt-get install $(1)' >&2; exit 1; }
endef

# A library may have been installed by other means, so only a missing header stops the build.
define name_packages
	echo 'These packages are missing: $(1)' >&2; \
	echo 'Install them with: sudo apt-get install $(1)' >&2; \
	$(CC) $(CPPFLAGS) -E $(PROBED_HEADERS:%=-include %) -x c /dev/null >/dev/null 2>&1
endef

provide_packages = $(if $(1),$(call $(if $(may_install),install,name)_packages,$(1)),:)

.PHONY: packages install-packages ci-packages
packages:
	@$(call provide_packages,$(missing_packages))

install-packages ci-packages: packages
