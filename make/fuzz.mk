# `make fuzz [TARGET=NAME...] [TIME=SECONDS]`, which docs/reliability.md describes. Corpora, logs
# and findings stay in $(FUZZ), and a later run goes on from them.

FUZZ := $(BUILD)/fuzz
FUZZ_TARGETS := source signature object manifest lock entry range editor
FUZZ_CC ?= clang
# Tracing comparisons would cost most of the time, to find words that the dictionaries give.
FUZZ_CFLAGS := -O1 -gline-tables-only -fno-omit-frame-pointer \
	-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-coverage=trace-cmp -fno-sanitize-recover=all
TARGET ?= $(FUZZ_TARGETS)
TIME ?= 600
PACKAGES_fuzz += clang libclang-rt-dev llvm

test-programs: $(BUILD)/obj/tests/fuzz/main.o

$(BUILD)/bin/fuzzer: $(BUILD)/obj/tests/fuzz/main.o $(call archives,tests/fuzz tests/support $(LAYERS))
	$(call show,LINK,$@) $(call link,-fsanitize=fuzzer $(PACKAGE_LIBRARIES) $(CORE_LIBRARIES))

.PHONY: fuzz fuzzer
fuzz: $(TARGET:%=fuzz-%)

# It runs among files of its own: a copy of the standard library, and a scratch folder.
fuzzer: standard-library
	+$(Q)$(MAKE) -s BUILD=$(FUZZ) CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' LDFLAGS=-no-pie \
		$(FUZZ)/bin/fuzzer
	$(Q)mkdir -p $(FUZZ)/lib/toil $(FUZZ)/findings && cp -R $(STANDARD) $(FUZZ)/lib/toil

fuzz_words = $(if $(filter source signature object editor,$(1)),toil) \
	$(if $(filter-out source signature object,$(1)),json)

fuzz-%: fuzzer
	$(Q)cat $(patsubst %,tests/fuzz/%.dict,$(call fuzz_words,$*)) >$(FUZZ)/$*.dict
	$(call show,FUZZ,$*) $(FUZZ)/bin/fuzzer --$* $(FUZZ)/corpus/$* -dict=$(FUZZ)/$*.dict \
		--seconds=$(TIME) -max_len=8192 -timeout=20 -rss_limit_mb=1500 \
		-malloc_limit_mb=256 -print_final_stats=1 -artifact_prefix=$(FUZZ)/findings/$*- \
		$(FUZZ_FLAGS) >$(FUZZ)/$*.log 2>&1 || { tail -n 60 $(FUZZ)/$*.log; false; }
	$(Q)awk '$$3 == "cov:" { edges = $$4 } /number_of_executed_units/ { runs = $$2 } \
		END { print "$*: " runs " runs in $(TIME) s of a processor, " edges " edges" }' $(FUZZ)/$*.log
