EXTENSION = doap
MODULE_big = doap

# "make demo DATA=file" borrows a name that PGXS has for the extension's scripts.
export DEMO_DATA := $(value DATA)
override DATA = $(wildcard sql/doap--*.sql)
unexport DATA

SOLVER = $(wildcard src/solver/*.c src/solver/*/*.c)
SOURCES = $(wildcard src/*/*.c src/*/*/*.c)
INCLUDES = $(wildcard src/*/*.h src/*/*/*.h test/*.h)
OBJS = $(SOURCES:.c=.o)

# No flag here changes a result: without fused multiply-add, ties fall alike on
# every machine, and without errno square roots can be vectorised.
EXACT = -ffp-contract=off -fno-math-errno
PG_CFLAGS = $(EXACT) -ftree-vectorize -fvisibility=hidden
PG_CPPFLAGS = -Isrc -DPGDLLEXPORT='__attribute__((visibility("default")))'
SHLIB_LINK = -lproj -lm

# Nothing here is small enough for the JIT to inline, so clang is not needed.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

REGRESS = setup interface lines trees published metrics networks reports aggregate \
	inputs_geometry inputs_columns inputs_noding inputs_positions safety schemas \
	$(if $(wildcard $(shell $(PG_CONFIG) --sharedir)/extension/pgrouting.control),pgrouting)
EXTRA_CLEAN = build

# The targets after these install what they need, PGXS included.
ifdef PGXS
include $(PGXS)
$(OBJS): $(INCLUDES)
else
all install installcheck:
	@echo 'PGXS was not found. Install postgresql-server-dev-all, or set PG_CONFIG.' >&2; exit 1
endif

.PHONY: demo test bench fuzz valgrind lint dist deb

demo:
	@examples/demo

test:
	@test/run

bench:
	@bench/run $(BENCH)

fuzz:
	@test/fuzz/run $(FUZZ_SECONDS)

valgrind:
	@test/run valgrind

lint:
	@tools/lint

dist deb:
	@tools/package $@

TEST_SOURCES = test/host.c test/generate.c test/check.c $(SOLVER)
SANITIZE = -O2 -g -Wall -Isrc -Itest $(EXACT) -fno-sanitize-recover=all -fsanitize=address,undefined

build/property_cramped: SANITIZE += -DDOAP_CRAMPED
build/property build/property_cramped: test/property.c $(TEST_SOURCES) $(INCLUDES)
	@mkdir -p build
	$(CC) $(SANITIZE) -o $@ $(filter %.c,$^) -lproj -lm

build/fuzz_%: test/fuzz/%.c $(TEST_SOURCES) src/build/shape.c src/build/arc.c $(INCLUDES)
	@mkdir -p build
	clang $(SANITIZE),fuzzer -DDOAP_CRAMPED -o $@ $(filter %.c,$^) -lproj -lm
