package agentidp;

import agentidp.model.TokenResponse;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** How values are written and answers read. */
final class Wire {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .addModule(new JavaTimeModule())
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
          .build();

  /** Any date fits, and so many digits are longer than anyone waits. Reading a number takes quadratic time. */
  private static final int LONGEST_RETRY_AFTER = 64;

  private static final BigInteger MOST_SECONDS = BigInteger.valueOf(Long.MAX_VALUE / 1000);
  private static final List<DateTimeFormatter> HTTP_DATES =
      List.of(
          DateTimeFormatter.RFC_1123_DATE_TIME,
          DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss 'GMT'", Locale.US).withZone(ZoneOffset.UTC),
          DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US).withZone(ZoneOffset.UTC));

  private Wire() {}

  static String escape(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }

  static String form(Map<String, ?> fields) {
    return fields.entrySet().stream()
        .filter(field -> field.getValue() != null)
        .map(field -> field.getKey() + "=" + escape(field.getValue().toString()))
        .collect(Collectors.joining("&"));
  }

  static String json(Map<String, ?> fields) {
    try {
      return JSON.writeValueAsString(fields);
    } catch (JsonProcessingException error) {
      throw new AgentIdPException("INVALID_ARGUMENT", "A value cannot be sent as JSON", error);
    }
  }

  static <T> T read(HttpResponse<String> response, JavaType type) {
    int status = response.statusCode();
    if (status / 100 == 2 && type.hasRawClass(Void.class) && response.body().isEmpty()) {
      return null;
    }
    JsonNode body;
    try {
      body = JSON.readTree(response.body());
      if (status / 100 == 2 && body.isObject() && !type.hasRawClass(Void.class) && isUsable(body, type)) {
        return JSON.treeToValue(body, type);
      }
    } catch (JsonProcessingException error) {
      // It is no cause of the failure, because its message can quote a secret.
      body = MissingNode.getInstance();
    }
    String requestId = response.headers().firstValue("X-Request-Id").orElse(null);
    Duration retryAfter = response.headers().firstValue("Retry-After").map(Wire::retryAfter).orElse(null);
    String code = body.path(body.has("code") ? "code" : "error").textValue();
    if (code == null || status / 100 == 2) {
      String problem = "The server answered " + status + " with something other than AgentIdP's JSON";
      throw new AgentIdPException("UNEXPECTED_RESPONSE", problem, status, null, requestId, retryAfter);
    }
    String message = body.path(body.has("message") ? "message" : "error_description").asText(code);
    Map<String, Object> details =
        body.path("details").isObject() ? JSON.convertValue(body.get("details"), new TypeReference<>() {}) : null;
    throw new AgentIdPException(code, message, status, details, requestId, retryAfter);
  }

  /** A token that a header cannot hold would be quoted in the HTTP client's error. */
  private static boolean isUsable(JsonNode body, JavaType type) {
    return !type.hasRawClass(TokenResponse.class)
        || (body.path("access_token").asText("").matches("[!-~]+")
            && body.path("expires_in").asLong() > 0
            && body.path("scope").isTextual());
  }

  /** RFC 9110, 10.2.3: seconds, or a date in one of three forms. */
  private static Duration retryAfter(String whole) {
    String header = whole.substring(0, Math.min(whole.length(), LONGEST_RETRY_AFTER));
    if (header.matches("\\d+")) {
      return Duration.ofSeconds(new BigInteger(header).min(MOST_SECONDS).longValue());
    }
    for (DateTimeFormatter form : HTTP_DATES) {
      try {
        Duration left = Duration.between(ZonedDateTime.now(), ZonedDateTime.parse(header, form));
        return left.isNegative() ? Duration.ZERO : left;
      } catch (DateTimeParseException error) {
        // The next form may fit.
      }
    }
    return null;
  }
}
