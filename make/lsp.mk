# `make bench-lsp`: the language server's latency and memory.

$(BUILD)/bench/lsp: $(BUILD)/obj/bench/lsp/main.o $(call archives,pkg lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

.PHONY: bench-lsp
bench-lsp: all $(BUILD)/bench/lsp
	$(Q)$(BUILD)/bench/lsp $(BUILD)/bin/toil
