EXTENSION = doap
MODULE_big = doap

# "make -f path/to/Makefile" builds in the current directory. Only sources are looked
# for in the checkout: VPATH would also find its objects, perhaps built for another server.
override srcdir := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
override VPATH =
vpath %.c $(srcdir)
vpath %.h $(srcdir)
vpath %.control $(srcdir)
in_checkout = $(sort $(patsubst $(srcdir)/%,%,$(wildcard $(addprefix $(srcdir)/,$(1)))))

# The variables of "make demo" and "make plan" reach their scripts as typed, with no "$" expanded.
VERBATIM = LAYER WHERE SRID TOLERANCE SVG OUT OBJECTIVE LENGTH HORIZON LINKS SPACING SNAP TO CROSS WEIGHT \
	ORIGINS DESTINATIONS BARRIERS PROPOSALS
export DOAP_GIVEN := $(foreach name,$(.VARIABLES),$(if $(findstring command line,$(origin $(name))),$(name)))
VERBATIM += $(filter ALL ALONE AREA BUDGET COUNT CROSSINGS DATABASE DESTINATION_WEIGHT NO_LIMIT OVERWRITE PROFILE \
	PURPOSE REVIEW SCHEMA TERRAIN TERRAIN_UNIT WORKS,$(DOAP_GIVEN))
$(foreach name,$(VERBATIM),$(eval override export $(name) := $$(value $(name))))

# Their DATA borrows a name that PGXS has for the extension's scripts.
export DOAP_DATA := $(value DATA)
override DATA = $(call in_checkout,sql/doap--*.sql)
unexport DATA
DATA_built = doap--0.5.0.sql

SOURCES = $(call in_checkout,src/*/*.c src/*/*/*.c src/*/*/*/*.c)
INCLUDES = $(call in_checkout,src/*/*.h src/*/*/*.h src/*/*/*/*.h test/*.h)
OBJS = $(SOURCES:.c=.o)

# No flag here changes a result: without fused multiply-add, ties fall alike on
# every machine, and without errno or traps square roots and choices can be vectorised.
EXACT = -ffp-contract=off -fno-math-errno -fno-trapping-math
PG_CFLAGS = $(EXACT) -Werror=implicit-function-declaration -ftree-vectorize -fvisibility=hidden
PG_CPPFLAGS = -I$(srcdir)/src -DPGDLLEXPORT='__attribute__((visibility("default")))'
SHLIB_LINK = -lproj -lm

# Nothing here is small enough for the JIT to inline, so clang is not needed.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

# Every sql/*.sql but the extension's scripts is a test. These run first and in this
# order, as some use tables that earlier ones make. The rest follow alphabetically.
ORDERED = setup interface lines trees published metrics networks reports aggregate \
	inputs_geometry inputs_columns inputs_noding inputs_positions safety schemas pgrouting
UNORDERED = $(filter-out $(ORDERED) doap--%,$(sort $(basename $(notdir $(call in_checkout,sql/*.sql)))))
PGROUTING = $(wildcard $(shell $(PG_CONFIG) --sharedir)/extension/pgrouting.control)
REGRESS = $(filter-out $(if $(PGROUTING),,pgrouting%),$(ORDERED) $(UNORDERED))
EXTRA_CLEAN = build

# The targets after these install what they need, PGXS included.
ifdef PGXS
include $(PGXS)
$(OBJS): $(INCLUDES) | $(sort $(dir $(OBJS)))
$(sort $(dir $(OBJS))):
	@mkdir -p $@

# A fresh install runs all the scripts as one. It leaves out the comments of 0.2.0 that
# name no arguments, which fail if a user has a function of the same name.
$(DATA_built): $(addprefix $(srcdir)/sql/doap--,0.1.0.sql 0.1.0--0.2.0.sql 0.2.0--0.3.0.sql 0.3.0--0.4.0.sql \
	0.4.0--0.5.0.sql)
	sed '/^COMMENT ON FUNCTION [a-z_]* IS .*;$$/d' $^ >$@

# An installation for "make plan", which leaves the system alone.
build/stage-%: $(shlib) $(EXTENSION).control $(DATA_built)
	$(MAKE) install DESTDIR=$(CURDIR)/$@
	touch $@
else
all install installcheck:
	@echo 'PGXS was not found. Install postgresql-server-dev-all, or set PG_CONFIG.' >&2; exit 1
endif

.PHONY: demo plan test test-17 bench fuzz valgrind lint dist deb qgis

demo:
	@$(srcdir)/examples/demo

plan:
	@$(srcdir)/planner/run

test:
	@$(srcdir)/test/run

test-17:
	@$(srcdir)/test/chroot trixie 17

bench:
	@$(srcdir)/bench/run $(BENCH)

fuzz:
	@$(srcdir)/test/fuzz/run $(FUZZ_SECONDS)

valgrind:
	@$(srcdir)/test/run valgrind

lint:
	@$(srcdir)/tools/lint

dist deb qgis:
	@$(srcdir)/tools/package $@

# The core and its checks, under the sanitizers: as it is, with tiny limits, and for the fuzzer.
CHECKED = $(filter src/base/% src/solver/% src/topology/%,$(SOURCES)) test/host.c test/generate.c test/plan_case.c test/works_case.c \
	$(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/test/check_*.c))
SANITIZE = -DDOAP_SANITIZED -O2 -g -Wall -I$(srcdir)/src -I$(srcdir)/test $(EXACT) -fno-sanitize-recover=all -fsanitize=address,undefined
CHECKED_LIBS = -lproj -lm

build/plain/%.o: %.c $(INCLUDES)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) -c -o $@ $<

build/cramped/%.o: %.c $(INCLUDES)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) -DDOAP_CRAMPED -c -o $@ $<

build/fuzzed/%.o: %.c $(INCLUDES)
	@mkdir -p $(@D)
	clang $(SANITIZE),fuzzer-no-link -DDOAP_CRAMPED -c -o $@ $<

build/property: $(patsubst %.c,build/plain/%.o,test/property.c $(CHECKED))
build/property_cramped: $(patsubst %.c,build/cramped/%.o,test/property.c $(CHECKED))
build/property build/property_cramped:
	$(CC) $(SANITIZE) -o $@ $^ $(CHECKED_LIBS)

build/fuzz_%: build/fuzzed/test/fuzz/%.o $(CHECKED:%.c=build/fuzzed/%.o)
	clang $(SANITIZE),fuzzer -o $@ $^ $(CHECKED_LIBS)

.SECONDARY:
