# yaml-language-server: $schema=../docs/experiment.schema.json
# HARQ as in 5G, with no inner code. At this SNR most frames pass on their second transmission.
outer:
  code: nr-ldpc
  info_bits: 1920
  length: 2304
  iterations: 25
modulation: 16qam
inner:
  rounds: 1
harq:
  transmissions: 4
  combining: incremental
forward:
  esn0_db: 5.5
stream:
  schedule: adaptive
stop:
  frames: 500
