# Builds the toolchain into $(BUILD), laid out as it is installed. Personal settings go in local.mk.
-include local.mk

BUILD ?= build
CFLAGS ?= -O2 -g
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -I. -Wall -Wextra -Wshadow -Wstrict-prototypes

sources = $(sort $(filter-out %/main.c,$(shell find $(1) -name '*.c' 2>/dev/null)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1)))
archives = $(patsubst %,$(BUILD)/obj/lib%.a,$(1))

LAYERS := pkg registry toilc toild lib
CORE_LIBRARIES := -lz -lsodium -ljansson -lm
LINKER_LIBRARIES := -ltcc -ldl -lpthread
PACKAGE_LIBRARIES := -lgit2 -larchive

.PHONY: all
.SECONDARY:
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(BUILD)/bin/toilc $(BUILD)/bin/toild $(BUILD)/bin/toil

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/lib%.a: $$(call objects,$$*)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $^

link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,--as-needed $(1) -o $@

$(BUILD)/bin/toilc: $(BUILD)/obj/toilc/main.o $(call archives,toilc lib)
	$(call link,$(CORE_LIBRARIES))

$(BUILD)/bin/toild: $(BUILD)/obj/toild/main.o $(call archives,toild lib)
	$(call link,$(LINKER_LIBRARIES) $(CORE_LIBRARIES))

$(BUILD)/bin/toil: $(BUILD)/obj/pkg/main.o $(call archives,$(LAYERS))
	$(call link,$(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

$(BUILD)/tests/%_test: $(BUILD)/obj/tests/unit/%_test.o $(BUILD)/obj/tests/unit/main.o \
		$(call archives,$(LAYERS))
	$(call link,-lcunit $(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

include $(wildcard */rules.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
