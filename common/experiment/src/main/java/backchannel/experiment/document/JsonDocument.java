package backchannel.experiment.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Builds nodes from JSON. */
final class JsonDocument {
  private JsonDocument() {}

  static Node parse(String text, ParseLimits budget) throws JsonProcessingException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    try (JsonParser parser = factory.createParser(text)) {
      parser.nextToken();
      Node root = node(parser, budget, 0);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "More follows the first value");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Node of(JsonNode json, ParseLimits budget) {
    try (JsonParser parser = json.traverse()) {
      return parser.nextToken() == null ? Node.nothing(budget.at(0)) : node(parser, budget, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Node node(JsonParser parser, ParseLimits budget, int depth) throws IOException {
    Origin origin = origin(parser, budget);
    budget.spend(origin, depth);
    List<Node> children = new ArrayList<>();
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        Origin where = origin(parser, budget);
        parser.nextToken();
        children.add(node(parser, budget, depth + 1).named(key, where));
      }
      return Node.map(origin, children);
    }
    if (token == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        children.add(node(parser, budget, depth + 1));
      }
      return Node.list(origin, children);
    }
    return token == JsonToken.VALUE_NULL
        ? Node.nothing(origin)
        : Node.text(origin, String.valueOf(parser.getText()));
  }

  private static Origin origin(JsonParser parser, ParseLimits budget) {
    return budget.at(parser.currentTokenLocation().getLineNr());
  }
}
