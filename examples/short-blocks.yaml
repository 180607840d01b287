# yaml-language-server: $schema=../docs/experiment.schema.json
# 1920 bits in 1152 samples as below-the-limit.yaml has, but in 12 rounds and not 48.
# See docs/rounding.md.
outer:
  code: uncoded
  info_bits: 1920
inner:
  scheme: posterior
  bits: 10
  rounds: 12
forward:
  ebn0_db: 1.83
feedback:
  noise_variance: 0.001
stream:
  schedule: adaptive
stop:
  frames: 40000
