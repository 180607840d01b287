# yaml-language-server: $schema=../docs/experiment.schema.json
# A linear feedback code of your own, with no outer code. It has one round for each number of g.
outer:
  code: uncoded
inner:
  scheme: matrix
  F:
    - [0, 0, 0]
    - [-1.2, 0, 0]
    - [-0.6, -1.2, 0]
  g: [0.87, 0.44, 0.22]
forward:
  esn0_db: 3 dB
stream:
  clock: virtual
