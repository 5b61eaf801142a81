# Checks every proof, and builds the verified checker. Needs Coq 8.16 and OCaml.

SOURCES := $(sort Rules.v $(wildcard *.v */*.v))
DRIVER := $(addprefix driver/,json.ml numbers.ml decode.ml reader.ml claims.ml main.ml)
WARNINGS := -strict-sequence -w +a-4-40-41-42-44-45-70 -warn-error +a
COQC ?= coqc
COQFLAGS := -R . Tycert

all: Theorems.vo tycert-verified

# The rules are stated once, for the export and the proofs alike.
Rules.v: ../../schema/rules.v
	cp $< $@

%.vo: %.v
	$(COQC) -q -noglob $(COQFLAGS) $<

# Every theorem must print that it rests on no axiom.
Theorems.vo: Theorems.v | _build
	$(COQC) -q -noglob $(COQFLAGS) $< > _build/assumptions
	cat _build/assumptions
	test "$$(grep -cx 'Closed under the global context' _build/assumptions)" = "$$(grep -c '^Theorem ' $<)"

verified/Extraction.vo: | _build

tycert-verified: verified/Extraction.vo $(DRIVER)
	cp $(DRIVER) _build
	cd _build && ocamlopt -w -a -c verified.mli verified.ml
	cd _build && ocamlopt $(WARNINGS) -o ../$@ verified.cmx $(notdir $(DRIVER))

_build:
	mkdir $@

.depend: $(SOURCES)
	coqdep $(COQFLAGS) $^ > $@

clean:
	rm -rf _build .depend Rules.v tycert-verified
	find . \( -name '*.vo*' -o -name '.*.aux' -o -name '.*.cache' \) -delete

.PHONY: all clean
.DELETE_ON_ERROR:

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
