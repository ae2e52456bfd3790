package io.m2ad.control.api;

import jakarta.ws.rs.core.Response;

/**
 * An RFC 9457 problem.
 *
 * @param code a stable word for programs, which also ends {@code type}
 */
public record Problem(String type, String title, int status, String detail, String code) {
  static final String MEDIA_TYPE = "application/problem+json";

  static Problem of(Response.StatusType status, String code, String detail) {
    return new Problem(
        "urn:m2ad:problem:" + code, status.getReasonPhrase(), status.getStatusCode(), detail, code);
  }
}
