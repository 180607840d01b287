package backchannel.lab.dashboard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import backchannel.emulator.coordinator.count.Results;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Address;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The server, as the JDK's own clients see it. */
@Timeout(60)
class DashboardTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final LinkDesign LINK = LinkDesign.of(Experiments.of("outer.code=uncoded"));
  private static final Token TOKEN = Token.of("sésame");
  private static final String TUNE =
      "{\"tune\": {\"forward_db\": 5, \"feedback_noise\": 0.1, \"feedback_on\": false}}";
  private static final String UPGRADE =
      "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";

  private final List<String> notes = new ArrayList<>();
  private Dashboard dashboard;

  @AfterEach
  void close() {
    if (dashboard != null) {
      dashboard.close();
    }
  }

  private void serve(String host, boolean tunes) {
    dashboard = new Dashboard(new Address(host, 0), TOKEN, tunes, notes::add);
    dashboard.planned(LINK);
  }

  private Socket connect() throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), dashboard.port());
  }

  /** The head of the response. */
  private String ask(String line, String headers) throws IOException {
    try (Socket socket = connect()) {
      socket
          .getOutputStream()
          .write((line + " HTTP/1.1\r\n" + headers + "\r\n").getBytes(ISO_8859_1));
      StringBuilder head = new StringBuilder();
      for (int b; head.indexOf("\r\n\r\n") < 0 && (b = socket.getInputStream().read()) >= 0; ) {
        head.append((char) b);
      }
      return head.toString();
    }
  }

  private final class Page implements WebSocket.Listener {
    final BlockingQueue<String> texts = new LinkedBlockingQueue<>();
    final CompletableFuture<String> closed = new CompletableFuture<>();
    final StringBuilder text = new StringBuilder();
    final WebSocket socket =
        CLIENT
            .newWebSocketBuilder()
            .buildAsync(URI.create("ws://127.0.0.1:" + dashboard.port() + "/live"), this)
            .join();

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        texts.add(text.toString());
        text.setLength(0);
      }
      from.request(1);
      return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
      closed.complete(reason);
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable e) {
      closed.complete(e.toString());
    }

    JsonNode next() throws Exception {
      return Json.MAPPER.readTree(texts.poll(30, SECONDS));
    }

    void send(String request) {
      socket.sendText(request, true).join();
    }

    /** The answer to the challenge, which is the first thing that a guarded page gets. */
    String proof(Token token) throws Exception {
      return Json.compact(
          Map.of("proof", token.sign("dashboard " + next().get("challenge").asText())));
    }
  }

  private Token printedToken() {
    String fragment =
        URI.create(notes.get(notes.size() - 1).replace("The live page is at ", "")).getFragment();
    assertThat(fragment).matches("token=[0-9a-f]{64}");
    return Token.of(fragment.replace("token=", ""));
  }

  private void show(String mark) {
    dashboard.constellation(new Message.Constellation(List.of(), mark));
  }

  @Test
  void servesEveryAssetUnderAStrictPolicy() throws IOException {
    serve("127.0.0.1", false);
    assertThat(notes)
        .containsExactly("The live page is at http://127.0.0.1:" + dashboard.port() + "/");
    for (String path : Asset.BY_PATH.keySet()) {
      assertThat(ask("GET " + path + "?x=%", "Host: localhost\r\n"))
          .startsWith("HTTP/1.1 200")
          .contains("default-src 'none'", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET /live, 127.0.0.1:80, http://127.0.0.1:80, 101",
    "GET /live, LOCALHOST:9, http://localhost:9, 101",
    "GET /live, [::1]:9, http://[::1]:9, 101",
    "GET /live, localhost:9, http://localhost:8, 403",
    "GET /live, localhost:9, http://other.example, 403",
    "GET /live, localhost:9, null, 403",
    "GET /live, other.example:9, http://other.example:9, 403",
    "GET /, localhost.other.example, , 403",
    "GET /, 127.0.0.1.other.example, , 403",
    "GET /, , , 403",
    "POST /, localhost, , 405",
    "GET /../Dashboard.class, localhost, , 404",
  })
  void answersOnlyItsOwnPage(String line, String host, String origin, int status)
      throws IOException {
    serve("127.0.0.1", true);
    String headers =
        (host == null ? "" : "Host: " + host + "\r\n")
            + (origin == null ? "" : "Origin: " + origin + "\r\n");
    assertThat(ask(line, headers + UPGRADE)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void refusesWhatIsTooLarge() throws Exception {
    serve("127.0.0.1", true);
    assertThat(ask("GET /" + "a".repeat(5000), "Host: localhost\r\n")).contains(" 400 ");
    assertThat(ask("GET /", "Host: localhost\r\nContent-Length: 9\r\n")).contains(" 413 ");
    Page page = new Page();
    page.send(page.proof(TOKEN));
    page.send(" ".repeat(2000) + TUNE);
    page.closed.join();
    assertThat(dashboard.requested()).isNull();
  }

  @Test
  void limitsItsConnections() throws IOException {
    serve("127.0.0.1", false);
    List<Socket> idle = new ArrayList<>();
    while (idle.size() < PageServer.MOST_CONNECTIONS) {
      idle.add(connect());
    }
    try (Socket extra = connect()) {
      assertThat(extra.getInputStream().read()).isEqualTo(-1);
    }
    // Had the extra one only run out of time, so would this one have.
    idle.get(0).getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(ISO_8859_1));
    assertThat(idle.get(0).getInputStream().read()).isEqualTo('H');
    for (Socket socket : idle) {
      socket.close();
    }
  }

  @Test
  void aNewPageTakesThePlaceOfTheMostNeglected() throws Exception {
    serve("127.0.0.1", false);
    Page first = new Page();
    first.next();
    Page last = first;
    for (int i = 0; i < Viewers.MOST_VIEWERS; i++) {
      last = new Page();
    }
    assertThat(first.closed.join()).contains("Too many pages");
    assertThat(last.next().has("seats")).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0.0.0.0, true", "0.0.0.0, false", "127.0.0.1, true"})
  void beyondLoopbackOrWithTuneNothingIsShownOrObeyedWithoutAToken(String host, boolean tunes)
      throws Exception {
    serve(host, tunes);
    Page owner = new Page();
    String proof = owner.proof(printedToken());
    for (String request : List.of(TUNE, "{\"next\": true}", proof)) {
      Page stranger = new Page();
      assertThat(stranger.next().fieldNames()).toIterable().containsExactly("challenge");
      stranger.send(request);
      assertThat(stranger.closed.join()).isEqualTo("That is not this run's token.");
      assertThat(stranger.texts).isEmpty();
    }
    assertThat(dashboard.requested()).isNull();
    assertThat(notes).noneMatch(note -> note.contains(TOKEN.secret()));

    owner.send(proof);
    assertThat(owner.next().at("/plan/tunable").booleanValue()).isEqualTo(tunes);
  }

  @Test
  void aPrintedTokenEndsWithItsServer() throws Exception {
    serve("127.0.0.1", true);
    Token earlier = printedToken();
    dashboard.close();
    serve("127.0.0.1", true);

    Page page = new Page();
    page.send(page.proof(earlier));
    assertThat(page.closed.join()).isEqualTo("That is not this run's token.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void thePrintedTokenOrThatOfTheRolesLetsAPageTune(boolean printed) throws Exception {
    serve("127.0.0.1", true);
    Page owner = new Page();
    owner.send(owner.proof(printed ? printedToken() : TOKEN));
    owner.send(TUNE);
    assertThat(await().atMost(Duration.ofSeconds(30)).until(dashboard::requested, Objects::nonNull))
        .isEqualTo(new LinkSetting(5, 0.1, false));
  }

  @Test
  void withoutTuneThePageCannotTune() {
    serve("127.0.0.1", false);
    Page page = new Page();
    page.send(TUNE);
    assertThat(page.closed.join()).contains("did not accept");
    assertThat(dashboard.requested()).isNull();
  }

  @Test
  void aStalledPageIsSkippedAndStillLearnsOfTheEnd() throws Exception {
    serve("127.0.0.1", false);
    Page stalled = new Page();
    Page lively = new Page();
    stalled.next();
    lively.next();
    assertThat(dashboard.watched()).isFalse();
    for (String mark : List.of("first", "second")) {
      show(mark);
      lively.send("{\"next\": true}");
      assertThat(lively.next().at("/constellation/fault").asText()).isEqualTo(mark);
    }
    await().atMost(Duration.ofSeconds(30)).until(() -> !dashboard.watched());
    assertThat(stalled.texts).isEmpty();

    dashboard.finished(
        Results.of(LINK, Tally.EMPTY, Result.Status.INTERRUPTED, Build.startingNow(), Map.of()));
    dashboard.close();
    JsonNode last = stalled.next();
    assertThat(last.at("/status/phase").asText()).isEqualTo("interrupted");
    assertThat(last.at("/constellation/fault").asText()).isEqualTo("second");
    dashboard = null;
  }
}
