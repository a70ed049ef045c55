# `make soak`: random programs and their mutants. docs/reliability.md describes them.

$(BUILD)/tests/soak: $(BUILD)/obj/tests/random/main.o $(call objects,tests/random) \
		$(call archives,lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

test-programs: $(BUILD)/tests/soak

COUNT ?= 10000
SEED ?= 1

.PHONY: soak
soak: all $(BUILD)/tests/soak
	$(Q)$(BUILD)/tests/soak --count $(COUNT) --seed $(SEED) --folder $(BUILD)/soak $(SOAK_FLAGS)
