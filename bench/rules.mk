# `make bench`, which docs/performance.md describes. BENCH chooses parts.

# A micro-benchmark NAME has a rule `bench-NAME` of its own; the harness does the other parts.
MICRO_BENCHMARKS := compat resolver lsp
BENCH ?= builds release scale limits programs $(MICRO_BENCHMARKS)
PACKAGES_bench += golang-go ocaml-nox ocaml-dune default-jdk-headless g++ git

$(BUILD)/bench/harness: $(BUILD)/obj/bench/harness/main.o $(call objects,bench/harness) \
		$(call archives,lib)
	$(call show,LINK,$@) $(call link,$(CORE_LIBRARIES))

test-programs: $(BUILD)/bench/harness

# What is measured is a toolchain of its own, so that personal flags have no say.
MEASURED := $(BUILD)/measured
make_measured = $(MAKE) -s BUILD=$(MEASURED) CFLAGS='-O2 -g' CPPFLAGS= LDFLAGS=
micro_parts = $(filter $(MICRO_BENCHMARKS),$(BENCH))
harness_parts = $(filter-out $(MICRO_BENCHMARKS),$(BENCH))

.PHONY: bench
bench: | packages
	+$(Q)$(make_measured) all $(addprefix $(MEASURED)/bench/,harness $(micro_parts)) >&2
	$(Q)$(if $(harness_parts),PATH="$(abspath $(MEASURED))/bin:$$PATH" \
		$(MEASURED)/bench/harness $(harness_parts))
	+$(Q)for part in $(micro_parts); do \
		printf '\n### Micro-benchmark: %s\n\n```\n' $$part && \
		$(make_measured) bench-$$part && echo '```' || exit 1; done
