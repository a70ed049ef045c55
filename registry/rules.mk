# The style sheet and script that documentation pages are written with.

SITE_ASSETS := $(addprefix $(BUILD)/lib/toil/site/,style.css site.js)

all: $(SITE_ASSETS)
$(BUILD)/bin/toil: | $(SITE_ASSETS)

$(BUILD)/lib/toil/site/%: registry/site/%
	$(Q)mkdir -p $(@D) && cp $< $@
