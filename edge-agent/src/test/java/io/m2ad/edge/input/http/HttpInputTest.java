package io.m2ad.edge.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.InputTypes;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Opened;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server on loopback that answers in the shapes of real ones. */
class HttpInputTest {
  private final Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(300);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Asked> requests = new CopyOnWriteArrayList<>();
  private volatile Handler handler;
  private HttpServer server;

  @TempDir Path folder;

  private record Asked(String path, Map<String, String> query, String login, String body) {}

  private interface Handler {
    /** Null if it has answered by itself. */
    String answer(Asked asked, HttpExchange exchange) throws Exception;
  }

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Map<String, String> query = new HashMap<>();
      Pattern.compile("([^&=]+)=([^&]*)")
          .matcher(String.valueOf(exchange.getRequestURI().getRawQuery()))
          .results()
          .forEach(found -> query.put(found.group(1), URLDecoder.decode(found.group(2), UTF_8)));
      Asked asked =
          new Asked(
              exchange.getRequestURI().getPath(),
              query,
              exchange.getRequestHeaders().getFirst("Authorization"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      requests.add(asked);
      String body = handler.answer(asked, exchange);
      if (body != null) {
        send(exchange, 200, body);
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private static String send(HttpExchange exchange, int status, String body) throws IOException {
    exchange.getResponseHeaders().set("Connection", "close");
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
    return null;
  }

  private String origin() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private Opened open(String path, String more) {
    return new Opened(
        folder, "{type: http, every: 100ms, url: '%s%s', %s}".formatted(origin(), path, more));
  }

  /** Of the values 0 to 9, which are ten seconds apart. Both ends count, as in PI. */
  private List<Integer> within(Asked asked) {
    return IntStream.range(0, 10)
        .boxed()
        .filter(
            i ->
                !time(i).isBefore(Instant.parse(asked.query.get("from")))
                    && !time(i).isAfter(Instant.parse(asked.query.get("to"))))
        .toList();
  }

  private Instant time(int index) {
    return start.plusSeconds(10L * index);
  }

  private String items(Stream<Integer> indexes) {
    return indexes
        .map(i -> "{\"time\": \"%s\", \"x\": %d}".formatted(time(i), i))
        .collect(Collectors.joining(",", "[", "]"));
  }

  private void awaitAllOnce(Opened opened, String signal) {
    Object[] all = IntStream.range(0, 10).mapToObj(i -> (double) i).toArray();
    opened.awaitValues(signal, all);
    long first = opened.input.completeUntil();
    int asked = requests.size();
    opened.eventually(
        () ->
            assertThat(requests.size() > asked + 1 && opened.input.completeUntil() >= first)
                .isTrue());
    assertThat(opened.values(signal)).containsExactly(all);
    assertThat(opened.faults).isEmpty();
  }

  @Test
  void piWebApiCutsEachStreamAtItsMaxCount() {
    handler =
        (asked, exchange) ->
            """
            {"Links": {}, "Items": [
              {"WebId": "A", "Name": "Current", "Items": [%s]},
              {"WebId": "B", "Name": "Mode", "Items": [%s]}]}
            """
                .formatted(
                    within(asked).stream()
                        .limit(4)
                        .map(
                            i ->
                                "{\"Timestamp\": \"%s\", \"Value\": %d, \"Good\": true}"
                                    .formatted(time(i), i))
                        .collect(Collectors.joining(",")),
                    within(asked).stream()
                        .filter(i -> i < 2)
                        .map(
                            i ->
                                "{\"Timestamp\": \"%s\", \"Value\": {\"Name\": \"%s\", \"Value\": 1, \"IsSystem\": %b}, \"Good\": %b}"
                                    .formatted(
                                        time(i),
                                        i == 0 ? "Running" : "I/O Timeout",
                                        i == 1,
                                        i == 0))
                        .collect(Collectors.joining(",")));
    try (Opened opened =
        open(
            "/recorded?from={from}&to={to}",
            "username: me, password: s3cret, rows: /Items/*/Items, limit: 4, timeColumn: Timestamp,"
                + " tagColumn: Name, qualityColumn: Good, asset: pump")) {
      awaitAllOnce(opened, "Current");
      assertThat(opened.values("Mode")).containsExactly("Running", "bad");
      assertThat(requests.get(0).login).isEqualTo("Basic bWU6czNjcmV0");
    }
  }

  @Test
  void influxQlHasListsWithColumnsAndSaysWhenItCuts() {
    handler =
        (asked, exchange) ->
            within(asked).isEmpty()
                ? "{\"results\": [{\"statement_id\": 0}]}"
                : """
                {"results": [{"statement_id": 0, "series": [{"name": "pumps", "tags": {"pump": "p7"},
                  "columns": ["time", "amps"], "values": [%s], "partial": %b}]}]}
                """
                    .formatted(
                        within(asked).stream()
                            .limit(6)
                            .map(i -> "[%d, %d]".formatted(time(i).toEpochMilli(), i))
                            .collect(Collectors.joining(",")),
                        within(asked).size() > 6);
    try (Opened opened =
        open(
            "/query",
            "parameters: {from: '{from}', to: '{to}', q: 'a & b'}, rows:"
                + " /results/*/series/*/values, machineColumn: tags/pump")) {
      awaitAllOnce(opened, "amps");
      assertThat(opened.readings)
          .hasSize(10)
          .allMatch(reading -> reading.target().asset().equals("p7"));
      assertThat(requests.get(0).query).containsEntry("q", "a & b");
    }
  }

  @Test
  void fluxIsPostedAndAnswersWithSeveralTables() {
    handler =
        (asked, exchange) ->
            """
            #datatype,string,long,dateTime:RFC3339,double,string
            #default,_result,,,,
            ,result,table,_time,_value,_field
            ,,0,%1$s,10.5,amps

            ,result,table,_field,_time,_value,extra
            ,_result,1,mode,%1$s,"run, slow",e

            """
                .formatted(start)
                .replace("\n", "\r\n");
    try (Opened opened =
        open(
            "/api/v2/query",
            "token: s3cret, body: 'range(start: {from}, stop: {to})', contentType:"
                + " application/vnd.flux, format: csv, timeColumn: _time, tagColumn: _field,"
                + " valueColumn: _value, asset: pump")) {
      opened.awaitValues("amps", 10.5);
      assertThat(opened.values("mode")).containsExactly("run, slow");
      assertThat(requests.get(0).body)
          .matches("range\\(start: [-\\d]+T[:\\d]+Z, stop: [-\\d]+T[:\\d]+Z\\)");
      assertThat(requests.get(0).login).isEqualTo("Bearer s3cret");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          link   | ''          | next: /Links/Next
          header | ''          | timeout: 1m
          token  | &at={next}  | next: /Links/Next
          offset | &at={offset}| limit: 3
          """)
  void pagesAreFollowed(String kind, String parameter, String setting) {
    handler =
        (asked, exchange) -> {
          int at = Integer.parseInt("0" + asked.query.getOrDefault("at", ""));
          String link =
              "?from=%s&to=%s&at=%d"
                  .formatted(asked.query.get("from"), asked.query.get("to"), at + 3);
          boolean more = within(asked).size() > at + 3;
          if (more && kind.equals("header")) {
            exchange
                .getResponseHeaders()
                .add("Link", "<?at=0>; rel=\"first\", <" + link + ">; rel=\"next\"");
          }
          return "{\"Items\": %s, \"Links\": {\"Next\": %s}}"
              .formatted(
                  items(within(asked).stream().skip(at).limit(3)),
                  !more
                      ? null
                      : kind.equals("token") ? at + 3 : '"' + origin() + "/v" + link + '"');
        };
    try (Opened opened =
        open("/v?from={from}&to={to}" + parameter, "rows: /Items, asset: pump, " + setting)) {
      awaitAllOnce(opened, "x");
      assertThat(requests).allMatch(asked -> asked.path.equals("/v"));
    }
  }

  @Test
  void anAddressWithoutASpanIsReadWhole() {
    handler =
        (asked, exchange) ->
            "\ufefftime;x\n2001-01-01T00:00:00Z;7\n"
                + IntStream.range(0, 10)
                    .mapToObj(i -> time(i) + ";" + i + ",0\n")
                    .collect(Collectors.joining());
    try (Opened opened =
        open("/log.csv", "format: csv, decimal: comma, asset: pump, from: 3000d")) {
      awaitAllOnce(opened, "x");
    }
  }

  @Test
  void neitherALinkNorARedirectLeadsToAnotherServer() throws IOException {
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.createContext("/", this::serve);
    other.start();
    String elsewhere = "http://127.0.0.1:" + other.getAddress().getPort();
    handler =
        (asked, exchange) ->
            "{\"Items\": %s, \"next\": \"%s/other\"}".formatted(items(Stream.of(1)), elsewhere);
    try (Opened opened = open("/v", "rows: /Items, next: /next, asset: pump")) {
      opened.awaitTrouble("leads to " + elsewhere + ", and is not followed");
      handler =
          (asked, exchange) -> {
            exchange.getResponseHeaders().add("Location", elsewhere + "/other");
            return send(exchange, 302, "");
          };
      opened.awaitTrouble("302, a redirect, which is not followed");
      assertThat(opened.readings).isEmpty();
      assertThat(requests).allMatch(asked -> asked.path.equals("/v"));
    } finally {
      other.stop(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          json | 401 | bad token s3cret, key k3y-k3y or h3ader | status 401; check the login and its rights: bad token ***, key *** or ***
          json | 200 | <html>Sign in s3cret</html>       | not valid JSON at line 1, column 1; it starts with "<html>Sign in ***
          json | 200 | {"r": [{"v": [                    | not valid JSON
          json | 200 | ``                                | the answer is empty
          json | 200 | {"data": []}                      | rows: the answer has no field "r"; it has "data"
          json | 200 | {"r": [{"values": []}]}           | rows: /r/* in the answer has no field "v"; it has "values"
          json | 200 | {"r": [{"error": "no database"}]} | the server reports: no database
          json | 200 | {"r": [{"v": [{"Errors": [{"Message": ["down"]}]}]}]} | the server reports: [{"Message":["down"]}]
          json | 200 | {"r": [{"v": [{"t": 1}]}]}        | timeColumn: the answer has no column "time"; it has "t"
          json | 200 | {"r": [], "next": "/v"}           | page 2 leads back to an earlier page
          json | 200 | {"r": [], "partial": true}        | the server has cut its answer short, even for
          csv  | 200 | <html>Sign in</html>              | the answer is not CSV
          csv  | 200 | Service unavailable               | timeColumn: the answer has no column "time"
          csv  | 200 | time,x,y~2026-03-01T10:00:00Z,1   | line 2 of the answer has 2 cells, and its header has 3
          csv  | 200 | time,x~~,error,reference~,no memory,576 | the server reports: no memory 576
          """)
  void nonsenseIsReportedWithoutSecrets(String format, int status, String body, String words) {
    handler = (asked, exchange) -> send(exchange, status, body.replace('~', '\n'));
    try (Opened opened =
        open(
            "/v?apiKey=k3y-k3y",
            "token: s3cret, headers: {X-Key: h3ader}, asset: pump, "
                + (format.equals("csv") ? "format: csv" : "rows: /r/*/v, next: /next"))) {
      opened.awaitTrouble(words);
      assertThat(opened.readings).isEmpty();
      assertThat(opened.settings.name()).isEqualTo("pump from " + origin() + "/v");
    }
  }

  @Test
  void aServerThatStallsIsGivenUpAndNothingIsLost() {
    handler =
        (asked, exchange) -> {
          send(exchange, 200, "[");
          exchange.getResponseBody().flush();
          Thread.sleep(60_000);
          return null;
        };
    try (Opened opened = open("/v?from={from}&to={to}", "asset: pump, timeout: 1s")) {
      opened.awaitTrouble("no whole answer within");
      handler = (asked, exchange) -> items(within(asked).stream());
      awaitAllOnce(opened, "x");
    }
  }

  @Test
  void aServerThatHasGoneIsReported() {
    handler = (asked, exchange) -> items(Stream.of(1));
    try (Opened opened = open("/v", "asset: pump")) {
      opened.awaitValues("x", 1.0);
      server.stop(0);
      opened.awaitTrouble("cannot connect");
      assertThat(opened.input.isWaiting()).isTrue();
    }
  }

  @Test
  void aServersOwnCertificateMustBeTrusted() throws Exception {
    KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
    X509Certificate certificate =
        new SelfSignedCertificateBuilder(keys)
            .setCommonName("historian")
            .setApplicationUri("urn:historian")
            .addIpAddress("127.0.0.1")
            .build();
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("own", keys.getPrivate(), new char[0], new X509Certificate[] {certificate});
    KeyManagerFactory managers = KeyManagerFactory.getInstance("SunX509");
    managers.init(store, new char[0]);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    Files.writeString(
        folder.resolve("own.pem"),
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(certificate.getEncoded())
            + "\n-----END CERTIFICATE-----\n");
    HttpsServer secure =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    secure.setExecutor(threads);
    secure.createContext("/", this::serve);
    secure.start();
    handler = (asked, exchange) -> items(Stream.of(1));
    String yaml =
        "{type: http, asset: pump, url: 'https://127.0.0.1:"
            + secure.getAddress().getPort()
            + "/v'";
    try (Opened wary = new Opened(folder, yaml + "}");
        Opened trusting = new Opened(folder, yaml + ", trust: own.pem}")) {
      wary.awaitTrouble("the server's certificate is not accepted");
      trusting.awaitValues("x", 1.0);
    } finally {
      secure.stop(0);
    }
  }

  @Test
  void aCheckLooksBackForReadingsAndSaysWhatItHasSeen() {
    handler =
        (asked, exchange) ->
            Stream.of(start.minusSeconds(7200), start.plusSeconds(7200))
                .filter(
                    time ->
                        time.isAfter(Instant.parse(asked.query.get("from")))
                            && time.isBefore(Instant.parse(asked.query.get("to"))))
                .map(time -> "%1$s,a,1,good\n%1$s,a,2,0\n%1$s,b,3,good\n".formatted(time))
                .collect(Collectors.joining("", "time,tag,value,quality\n", ""));
    try (Opened opened =
            open(
                "/v?from={from}&to={to}",
                "format: csv, asset: pump, signals: [{tag: a}, {tag: c}]");
        Input check =
            opened.settings.open(new InputSettings.Context("check", folder, true, Map.of()))) {
      await().pollInSameThread().until(() -> !check.poll(opened, 0) && !check.isSettling());
      assertThat(opened.values("a")).containsExactly(1.0, "bad");
      assertThat(String.join("\n", opened.faults))
          .contains("no signal takes: \"b\"", "count as bad: \"0\"", "times in the future");
      assertThat(check.positions()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          url: 'http://me:s3cret@h/'                     | url: it holds a login
          url: 'http://{next}/', next: /n                | url: it is not an address
          url: 'file:///etc/hosts'                       | url: it is not an address
          url: 'http://h/?p=s3cret&q=a b'                | url: character 23 cannot stand in an address
          url: 'http://h/?a={start}'                     | url: {start} is not one of {from}, {to}
          url: 'http://h/?a={from}'                      | url: the request has only one of {from} and {to}
          url: 'http://h/?a={offset}'                    | limit: a request with {offset} needs
          url: 'http://h/', parameters: {a: {from}}      | parameters.a: expected text; put quotes
          url: 'http://h/', token: "s3cret\\nx"          | token: a header takes one line
          url: 'http://h/', token: s3cret, password: a   | give only one of
          url: 'http://h/', headers: 'X-Key s3cret'      | headers: expected each header's name
          url: 'http://h/', headers: {Host: other}       | headers.Host: a request cannot be given
          url: 'http://h/', rows: Items                  | rows: "Items" is not a JSON pointer
          """)
  void wrongSettingsAreRefusedWithTheirPlace(String fields, String words) {
    Fields parsed =
        Fields.parse(
            new YAMLMapper(), ("{type: http, asset: pump, " + fields + "}").getBytes(UTF_8));
    assertThatThrownBy(() -> InputTypes.read(parsed, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("s3cret");
  }
}
