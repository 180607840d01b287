# yaml-language-server: $schema=../docs/experiment.schema.json
# 1920 bits in 1152 samples, at an Eb/N0 where any code without feedback loses over 1 frame in 100.
# See docs/rounding.md.
outer:
  code: uncoded
  info_bits: 1920
inner:
  scheme: quantized-sk
  bits: 40
  rounds: 48
forward:
  ebn0_db: 1.53
feedback:
  noise_variance: 0.01
stream:
  schedule: adaptive
stop:
  frames: 40000
