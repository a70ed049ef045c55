# The manual pages, installation, and the Debian package. The tools find their support files at
# ../lib/toil, so an installation can be moved as a whole.

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*TOIL_VERSION "\(.*\)"/\1/p' lib/base/version.h)
TOOLS := toil toilc toild
MANUAL := $(BUILD)/manual
HAND_PAGES := $(wildcard docs/man/*.1)

# For the shell, whatever the folder is called.
destination = '$(subst ','\'',$(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX)))'

$(BUILD)/tools/manual: $(BUILD)/obj/pkg/manual/main.o $(call archives,$(LAYERS))
	$(call show,LINK,$@) $(call link,$(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

$(MANUAL)/toil.1: $(BUILD)/tools/manual
	$(call show,MANUAL,$(@D)) rm -rf $(@D) && $< $(@D)

.PHONY: docs install uninstall deb
all: $(MANUAL)/toil.1

# Everything below the marker in docs/commands.md comes from the table of commands.
docs: $(MANUAL)/toil.1
	$(Q){ sed '/^<!-- .*make docs/q' docs/commands.md && cat $(MANUAL)/commands.md; } \
		>$(MANUAL)/page.md && cp $(MANUAL)/page.md docs/commands.md

# install_into QUOTED_PREFIX
define install_into
	umask 022 && root=$(1) && rm -rf "$$root/lib/toil" && \
	mkdir -p "$$root/bin" "$$root/lib" "$$root/share/man/man1" "$$root/share/doc/toil/docs" \
		"$$root/share/bash-completion/completions" && \
	install -m 755 $(TOOLS:%=$(BUILD)/bin/%) "$$root/bin" && \
	cp -R $(BUILD)/lib/toil "$$root/lib" && chmod -R u=rwX,go=rX "$$root/lib/toil" && \
	install -m 644 $(MANUAL)/*.1 $(HAND_PAGES) "$$root/share/man/man1" && \
	install -m 644 $(MANUAL)/toil.bash "$$root/share/bash-completion/completions/toil" && \
	install -m 644 docs/*.md "$$root/share/doc/toil/docs" && \
	$(foreach file,$(wildcard README.md editors),cp -R $(file) "$$root/share/doc/toil" &&) \
	chmod -R u=rwX,go=rX "$$root/share/doc/toil"
endef

install: all
	$(call show,INSTALL,$(subst ',,$(DESTDIR)$(PREFIX))) $(call install_into,$(destination))

uninstall:
	$(Q)root=$(destination) && rm -rf "$$root/lib/toil" "$$root/share/doc/toil" && \
	rm -f $(TOOLS:%="$$root/bin/%") $(TOOLS:%="$$root/share/man/man1/%.1") \
		$(COMMANDS:%="$$root/share/man/man1/toil-%.1") \
		"$$root/share/bash-completion/completions/toil"

# Programs are linked against the C library and the collector, and --release runs the C compiler.
DEB_DEPENDS := gcc | c-compiler, libc6-dev, libgc-dev, tcc
DEB_MAINTAINER ?= Toil <toil@localhost>
DEB_FOLDER ?= $(BUILD)
DEB_STAGE = $(DEB_FOLDER)/deb/debian/toil

deb: all
	$(Q)rm -rf $(DEB_FOLDER)/deb && $(call install_into,$(DEB_STAGE)/usr)
	$(Q)strip $(TOOLS:%=$(DEB_STAGE)/usr/bin/%) && gzip -9n $(DEB_STAGE)/usr/share/man/man1/*
	$(Q)cd $(DEB_FOLDER)/deb && umask 022 && mkdir debian/toil/DEBIAN && touch debian/control && \
	libraries=$$(dpkg-shlibdeps -O $(TOOLS:%=debian/toil/usr/bin/%)) && \
	architecture=$$(dpkg --print-architecture) && \
	printf '%s\n' 'Package: toil' 'Version: $(VERSION)' "Architecture: $$architecture" \
		'Maintainer: $(DEB_MAINTAINER)' "Installed-Size: $$(du -sk debian/toil/usr | cut -f1)" \
		"Depends: $${libraries#*=}, $(DEB_DEPENDS)" 'Recommends: git, ca-certificates' \
		'Section: devel' 'Priority: optional' \
		'Description: toolchain for the Toil programming language' \
		' The compiler, linker, package manager and standard library of Toil, a' \
		' statically typed object-oriented language with separate compilation.' \
		>debian/toil/DEBIAN/control && \
	dpkg-deb --root-owner-group -Zgzip --build debian/toil ../toil_$(VERSION)_$$architecture.deb
