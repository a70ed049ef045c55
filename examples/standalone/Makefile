# Toil without `toil`: make drives toilc and toild. `make TOILD_FLAGS=-O` optimises.
SIGNATURES := $(patsubst %.toili,build/%.tsig,$(wildcard *.toili))
OBJECTS := $(patsubst %.toil,build/%.tobj,$(wildcard *.toil))

build/main: $(OBJECTS) $(SIGNATURES)
	toild $(TOILD_FLAGS) -I build -o $@ $(OBJECTS)

build/%.tsig: %.toili | build
	toilc -I build -MF $@.d -o $@ $<

# The first build needs an order. After it, the files from -MF say exactly what depends on what.
build/Reports.tsig: | build/Counters.tsig

build/%.tobj: %.toil | $(SIGNATURES)
	toilc -I build -MF $@.d -o $@ $<

build:
	mkdir $@

-include $(wildcard build/*.d)
