# Builds the toolchain into $(BUILD), laid out as it is installed. `make help` lists the targets.
# Personal settings go in local.mk, and the rules of one part in its own FOLDER/rules.mk.
-include local.mk

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes $(if $(WERROR),-Werror)
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -I. $(WARNINGS)

MAKEFLAGS += --no-builtin-rules
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || echo 1)
endif

# `make V=1` shows the commands in full.
Q := $(if $(V),,@)
show = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),@,@printf '%-8s %s\n' '$(1)' '$(2)';)

sources = $(sort $(filter-out %/main.c,$(shell find $(1) -name '*.c' 2>/dev/null)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1)))
archives = $(patsubst %,$(BUILD)/obj/lib%.a,$(1))

LAYERS := pkg registry toilc toild lib
CORE_LIBRARIES := -lz -lsodium -ljansson -lm
LINKER_LIBRARIES := -ltcc -ldl -lpthread
PACKAGE_LIBRARIES := -lgit2 -larchive

.PHONY: all help clean
.SECONDARY:
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(BUILD)/bin/toilc $(BUILD)/bin/toild $(BUILD)/bin/toil

help:
	@echo 'make            build the toolchain into $(BUILD)/bin'
	@echo 'make demo       fetch a library over git, then build and run a program that uses it'
	@echo 'make test       run the tests; TESTS=PATH... runs some'
	@echo 'make fuzz       fuzz the readers; TARGET=NAME and TIME=SECONDS choose'
	@echo 'make soak       try 10,000 random programs and their mutants; COUNT=N and SEED=N choose'
	@echo 'make lint       check the C with clang-format and clang-tidy, and the scripts'
	@echo 'make format     lay the C out with clang-format'
	@echo 'make bench      measure Toil beside its peers'
	@echo 'make install    install under PREFIX (/usr/local); also uninstall, and deb'
	@echo 'make clean      remove $(BUILD)'
	@echo 'demo, test, lint and bench install the packages that they need, unless NO_INSTALL=1.'

clean:
	rm -rf $(BUILD)

ifneq ($(filter clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

compile = $(call show,CC,$<) mkdir -p $(@D) && \
	$(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,--as-needed $(1) -o $@

$(BUILD)/obj/%.o: %.c | packages
	$(compile)

$(BUILD)/obj/%.o: $(BUILD)/generated/%.c | packages
	$(compile)

# An archive depends on its folders too, so that it loses the objects of deleted sources.
$(BUILD)/obj/lib%.a: $$(call objects,$$*) $$(shell find $$* -type d 2>/dev/null)
	$(Q)mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

COMMANDS := $(sort $(basename $(notdir $(wildcard pkg/commands/*.c))))

$(BUILD)/generated/commands.c: $(wildcard pkg/commands)
	$(Q)mkdir -p $(@D) && { \
		echo '#include "pkg/command.h"'; \
		$(foreach name,$(COMMANDS),echo 'extern const Command command_$(name);';) \
		echo 'const Command *const commands[] = {$(COMMANDS:%=&command_%,) NULL};'; } >$@

$(BUILD)/obj/libpkg.a: $(BUILD)/obj/commands.o

$(BUILD)/bin/toilc: $(BUILD)/obj/toilc/main.o $(call archives,toilc lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

$(BUILD)/bin/toild: $(BUILD)/obj/toild/main.o $(call archives,toild lib)
	$(call show,LINK,$@) $(call link,$(LINKER_LIBRARIES) $(CORE_LIBRARIES))

$(BUILD)/bin/toil: $(BUILD)/obj/pkg/main.o $(call archives,$(LAYERS))
	$(call show,LINK,$@) $(call link,$(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

include $(wildcard make/*.mk) $(wildcard */rules.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
