# The standard library: interfaces/ and modules/, compiled as the package `std`.

STANDARD := $(BUILD)/lib/toil/std
STANDARD_INTERFACES := $(basename $(notdir $(wildcard interfaces/*.toili)))
STANDARD_SIGNATURES := $(STANDARD_INTERFACES:%=$(STANDARD)/%.tsig)
STANDARD_SOURCES := $(STANDARD_INTERFACES:%=$(STANDARD)/%.toili)
STANDARD_OBJECTS := $(patsubst modules/%.toil,$(STANDARD)/%.tobj,$(wildcard modules/*.toil))

# The signatures named on a source's `import` lines, which `toil fmt` starts in the first column.
imported_signatures = $(patsubst %,$(STANDARD)/%.tsig,$(filter $(STANDARD_INTERFACES),\
	$(shell sed -n '/^import /{s/--.*//; s/ as [A-Za-z0-9_]*//g; y/,;./   /; p}' $(1) 2>/dev/null)))

compile_standard = $(call show,TOILC,$<) mkdir -p $(@D) && $(BUILD)/bin/toilc --package std -o $@ $<

$(STANDARD)/%.tsig: interfaces/%.toili $(BUILD)/bin/toilc \
		$$(call imported_signatures,interfaces/$$*.toili)
	$(compile_standard)

$(STANDARD)/%.tobj: modules/%.toil $(BUILD)/bin/toilc $(STANDARD_SIGNATURES)
	$(compile_standard)

# For editors, whose "go to definition" needs the text.
$(STANDARD)/%.toili: interfaces/%.toili
	$(Q)mkdir -p $(@D) && cp $< $@

.PHONY: standard-library
all: standard-library
standard-library: $(STANDARD_SOURCES) $(STANDARD_SIGNATURES) $(STANDARD_OBJECTS)
	@rm -f $(filter-out $^,$(wildcard $(STANDARD)/*.tsig $(STANDARD)/*.tobj $(STANDARD)/*.toili))
