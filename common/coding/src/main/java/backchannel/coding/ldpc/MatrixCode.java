package backchannel.coding.ldpc;

import backchannel.coding.OuterCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A code from a file, which adds what is known of the file to its details and warnings. */
record MatrixCode(LdpcCode code, Map<String, Object> fileDetails, List<String> fileWarnings)
    implements OuterCode {
  @Override
  public int infoBits() {
    return code.infoBits();
  }

  @Override
  public int length() {
    return code.length();
  }

  @Override
  public Encoder newEncoder() {
    return code.newEncoder();
  }

  @Override
  public Decoder newDecoder() {
    return code.newDecoder();
  }

  @Override
  public Map<String, Object> details() {
    Map<String, Object> details = new LinkedHashMap<>(code.details());
    details.putAll(fileDetails);
    return details;
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(fileWarnings.stream(), code.warnings().stream()).toList();
  }
}
