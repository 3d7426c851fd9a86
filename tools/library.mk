# The library for work in a checkout, on Linux. The double builds have an object for each file, so
# that a change recompiles only what it touches. The others are one translation unit each, as all
# are from setup.py or CMake, since that halves their time from a fresh clone.
#   make -f tools/library.mk FLAVOUR=plain|checked|coverage
FLAVOUR ?= plain
OUT := build/$(FLAVOUR)
REALS := double float $(if $(filter x86_64,$(shell uname -m)),quad)
BUILDS := $(foreach real,$(REALS),$(real)_32 $(real)_64)
READERS := $(wildcard csrc/text/*.c)
NUMERICS := $(filter-out csrc/builds/% $(READERS),$(wildcard csrc/*/*.c csrc/*/*/*.c))

FLAGS := $(shell cat csrc/builds/flags.txt) -fPIC -pipe -MMD -MP -Iinclude -Icsrc -D_DEFAULT_SOURCE \
    '-DCRO_API=__attribute__((visibility("default")))'
FLAGS_plain := -Og
FLAGS_checked := -O1 -g -DCRO_CHECKED
FLAGS_coverage := -O0 --coverage
FLAGS_plain_double := -O3
FLAGS_64 := -DINTEGER_64
flags_of = $(FLAGS) $(foreach key,$(FLAVOUR) $(FLAVOUR)_$(firstword $1) $1,$(FLAGS_$(key)))

$(OUT)/libcro.so: $(BUILDS:%=$(OUT)/%.o)
	@$(CC) -shared $(FLAGS_$(FLAVOUR)) -Wl,-soname,libcro.so,--exclude-libs,ALL $^ -lm -pthread -o $@

# The builds have the same internal names, so each is linked alone and then hides them.
define build_rules
$(OUT)/$1/%.o: csrc/%.c tools/library.mk
	@mkdir -p $$(@D)
	@$$(CC) $$(call flags_of,$(subst _, ,$1)) -c $$< -o $$@
$(OUT)/$1.o: $(patsubst csrc/%.c,$(OUT)/$1/%.o,$(NUMERICS) $(if $(filter double_32,$1),$(READERS)))
	@ld -r --force-group-allocation $$^ -o $$@
	@objcopy --wildcard --keep-global-symbol='cro_*' $$@
endef
$(foreach build,$(filter double_%,$(BUILDS)),$(eval $(call build_rules,$(build))))

$(OUT)/%.o: csrc/builds/%.c tools/library.mk
	@mkdir -p $(@D)
	@$(CC) $(call flags_of,) -c $< -o $@

.DELETE_ON_ERROR:
-include $(wildcard $(OUT)/*.d $(OUT)/*/*/*.d $(OUT)/*/*/*/*.d)
