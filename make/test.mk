# The test programs, and `make test`. docs/testing.md describes the kinds of test.

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*_test.c))

$(BUILD)/tests/%_test: $(BUILD)/obj/tests/unit/%_test.o $(BUILD)/obj/tests/unit/main.o \
		$(call archives,tests/fuzz tests/support $(LAYERS))
	$(call show,LINK,$@) $(call link,-lcunit $(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

$(BUILD)/tests/runner: $(BUILD)/obj/tests/runner/main.o $(call objects,tests/runner) \
		$(call archives,lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

# Other rules add to `test-programs` whatever their scenarios run.
.PHONY: test test-programs
test-programs: all $(UNIT_TESTS) $(BUILD)/tests/runner

test: test-programs
	$(Q)$(BUILD)/tests/runner $(TEST_FLAGS) $(TESTS)
