# The runtime: an archive, so that a program takes only what it uses, and the headers that generated
# code includes. tcc must be able to link it, so it is built with flags of its own, never CFLAGS.
RUNTIME_FLAGS := -O2 -fPIC -fvisibility=hidden -fno-omit-frame-pointer -fno-stack-protector \
	-fno-strict-aliasing -fno-math-errno -ffp-contract=off -U_FORTIFY_SOURCE
RUNTIME_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(shell find runtime -name '*.c')))
RUNTIME_HEADERS := runtime/toil.h runtime/program.h runtime/natives/inline.h
RUNTIME := $(BUILD)/lib/toil/libtoil.a $(addprefix $(BUILD)/lib/toil/,$(RUNTIME_HEADERS))

all: $(RUNTIME)
$(BUILD)/bin/toild $(BUILD)/bin/toil: | $(RUNTIME)

$(BUILD)/obj/runtime/%.o: runtime/%.c | packages
	@mkdir -p $(@D)
	$(call show,CC,$<) $(CC) $(PROJECT_FLAGS) $(filter -W%,$(CFLAGS)) $(RUNTIME_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/lib/toil/libtoil.a: $(RUNTIME_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcsD $@ $^

$(BUILD)/lib/toil/runtime/%.h: runtime/%.h
	@mkdir -p $(@D)
	$(Q)cp $< $@
