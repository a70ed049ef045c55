# Layout and static analysis of all the C and shell in the project.

project_files = $(sort $(patsubst ./%,%,$(shell find . \( -path ./.git -o -path ./build -o \
	-path './$(BUILD)' -o -path './examples/*/build' \) -prune -o -type f \( $(1) \) -print)))
C_FILES = $(call project_files,-name '*.[ch]')
SHELL_SCRIPTS = .ci/run $(call project_files,-name '*.sh')

.PHONY: lint format check-format check-scripts tidy
lint: check-format check-scripts tidy

format:
	$(Q)clang-format -i $(C_FILES)

check-format: | packages
	$(call show,FORMAT,all C) clang-format --dry-run --Werror $(C_FILES)

check-scripts: | packages
	$(call show,CHECK,all scripts) shellcheck $(SHELL_SCRIPTS)

# `make tidy TIDY_FILES='a.c b.c'` checks a few. Headers are checked with the files that use them.
TIDY_FILES = $(filter %.c,$(C_FILES))
tidy: $$(patsubst %,$(BUILD)/tidy/%.passed,$$(TIDY_FILES))

$(BUILD)/tidy/%.passed: % .clang-tidy $(filter %.h,$(C_FILES)) | packages
	$(call show,TIDY,$<) mkdir -p $(@D) && \
		{ clang-tidy --quiet $< -- $(PROJECT_FLAGS) $(CPPFLAGS) >$@ 2>&1 || { cat $@; false; }; }
