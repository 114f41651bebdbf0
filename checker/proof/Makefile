# `build` runs this in target/proof, with `here` set to this folder.

# Each uses only those before it.
theories := Definitions Fixpoints Result Table Terms Order Preferred Evidence Strategy Listing Join Coverage \
  Aggregates Play Answers Least Residual Refutation Models Claims Checker

coq := timeout 600 coqc -q -noglob -w +default -Q . Disputa
ocaml := ocamlfind ocamlopt -inline 100 -package zarith

.DELETE_ON_ERROR:

extracted: checker.ml $(here)/extraction/main.ml
	cp $(here)/extraction/main.ml .
	$(ocaml) -w -a -c checker.mli checker.ml
	$(ocaml) -w +a-4-40-41-42-44-45-70 -warn-error +a -strict-sequence -linkpkg checker.cmx main.ml -o $@

checker.ml: $(here)/extraction/Extract.v Checker.vo
	$(coq) -w -extraction-opaque-accessed -o Extract.vo $<

%.vo: $(here)/theories/%.v
	$(coq) -o $@ $<

$(foreach name,$(theories),$(eval $(name).vo: $(previous))$(eval previous := $(name).vo))
