# yaml-language-server: $schema=../docs/experiment.schema.json
# An LDPC code from a file. docs/matrices.md lists the formats.
outer:
  code: ldpc
  matrix: own-matrix.qc
  iterations: 50
forward:
  ebn0_db: 1.5
stop:
  frames: 5000
