package backchannel.experiment.store;

import backchannel.coding.BadInputException;
import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import backchannel.coding.matrixfile.MatrixReader;
import backchannel.coding.text.TextInput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The part of {@link Migration} that must look inside an embedded matrix file. */
final class StoredMatrix {
  private record Answer(JsonNode matrix, @Nullable Integer lifting, Optional<String> generator) {}

  /** The points of a sweep each hold the same file, which may be large. */
  private static volatile @Nullable Answer latest;

  private StoredMatrix() {}

  /** Earlier releases took a matrix that is named like a generator, which must now be asked for. */
  static void confirmGenerator(ObjectNode outer) {
    JsonNode matrix = outer.path("matrix");
    if (!outer.path("code").asText().equals("ldpc") || outer.has("variable")) {
      return;
    }
    Integer lifting = outer.has("lifting") ? outer.get("lifting").asInt() : null;
    Answer answer = latest;
    if (answer == null
        || !answer.matrix.equals(matrix)
        || !Objects.equals(answer.lifting, lifting)) {
      answer = new Answer(matrix.deepCopy(), lifting, generatorName(matrix, lifting));
      latest = answer;
    }
    answer.generator.ifPresent(name -> outer.put("variable", name));
  }

  private static Optional<String> generatorName(JsonNode matrix, @Nullable Integer lifting) {
    try {
      return new MatrixReader(null, lifting, null).generatorName(file(matrix));
    } catch (IOException | IllegalArgumentException | BadInputException leftForTheLoader) {
      return Optional.empty();
    }
  }

  private static InputFile file(JsonNode matrix) throws IOException {
    String name = matrix.path("name").asText();
    if (!matrix.has("gzip")) {
      return new TextFile(name, matrix.path("text").asText());
    }
    byte[] packed = Base64.getMimeDecoder().decode(matrix.get("gzip").asText());
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return TextInput.textOrBinaryFile(in, name, name);
    }
  }
}
