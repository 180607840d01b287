# yaml-language-server: $schema=../../docs/experiment.schema.json
# backchannel run examples/python/early-stop.yaml --plugins examples/python/early-stop
outer:
  code: uncoded
  info_bits: 8
inner:
  scheme: early-stop
forward:
  esn0_db: 0
feedback:
  esn0_db: 20
stream:
  clock: virtual
  slot_symbols: 4096
stop:
  frames: 204800
