# yaml-language-server: $schema=../../docs/experiment.schema.json
# backchannel run examples/python/learned.yaml --plugins examples/python/learned
outer:
  code: uncoded
  info_bits: 3
inner:
  scheme: learned
forward:
  esn0_db: -1
feedback:
  noise_variance: 0.01
stream:
  clock: virtual
stop:
  frames: 200000
