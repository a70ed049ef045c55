# The package manager's test server, benchmarks and demonstration.

$(BUILD)/tests/git_server: $(BUILD)/obj/tests/servers/git_server.o $(call archives,lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

test-programs: $(BUILD)/tests/git_server

$(BUILD)/bench/resolver: $(BUILD)/obj/bench/resolver/resolver.o $(call archives,$(LAYERS))
	$(call show,LINK,$@) $(call link,$(PACKAGE_LIBRARIES) $(LINKER_LIBRARIES) $(CORE_LIBRARIES))

.PHONY: bench-resolver demo
bench-resolver: $(BUILD)/bench/resolver
	$(Q)$<

demo: install-packages all
	$(Q)sh examples/demo/demo.sh $(BUILD)

$(BUILD)/bench/compat: $(BUILD)/obj/bench/compat/compat.o $(call archives,lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

.PHONY: bench-compat
bench-compat: $(BUILD)/bench/compat all
	$(Q)$<
