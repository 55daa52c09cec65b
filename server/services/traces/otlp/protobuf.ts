import protobuf from 'protobufjs';
import { messageOf } from '../../../../db/base/errors/errors';

// The fields of OTLP that Rowsmith uses, under their names in OTLP's JSON. They are declared as proto2, which has the
// same wire format, because a proto3 reader refuses a whole batch for one string that is not valid UTF-8.
const { root } = protobuf.parse(`
  syntax = "proto2";
  message Request { repeated ResourceSpans resourceSpans = 1; }
  message ResourceSpans { optional Resource resource = 1; repeated ScopeSpans scopeSpans = 2; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeSpans { optional Scope scope = 1; repeated Span spans = 2; }
  message Scope { optional string name = 1; }
  message Span {
    optional bytes traceId = 1;
    optional bytes spanId = 2;
    optional bytes parentSpanId = 4;
    optional string name = 5;
    optional fixed64 startTimeUnixNano = 7;
    optional fixed64 endTimeUnixNano = 8;
    repeated KeyValue attributes = 9;
    repeated Event events = 11;
    optional SpanStatus status = 15;
  }
  message Event { optional string name = 2; repeated KeyValue attributes = 3; }
  message SpanStatus { optional string message = 2; optional int32 code = 3; }
  message KeyValue { optional string key = 1; optional AnyValue value = 2; }
  message AnyValue {
    optional string stringValue = 1;
    optional bool boolValue = 2;
    optional int64 intValue = 3;
    optional double doubleValue = 4;
    optional ArrayValue arrayValue = 5;
    optional KeyValueList kvlistValue = 6;
    optional bytes bytesValue = 7;
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }

  message Response { optional PartialSuccess partialSuccess = 1; }
  message PartialSuccess { optional int64 rejectedSpans = 1; optional string errorMessage = 2; }
  message Status { optional int32 code = 1; optional string message = 2; }
`);

/** An `ExportTraceServiceRequest` in the form of OTLP's JSON: 64-bit integers as exact text, and bytes in base64. */
export function decodeRequest(bytes: Buffer): unknown {
  const type = root.lookupType('Request');
  try {
    return type.toObject(type.decode(bytes), { longs: String, bytes: String });
  } catch (error) {
    throw new SyntaxError(`its protobuf is cut short or malformed (${messageOf(error)})`, { cause: error });
  }
}

/** Encodes an `ExportTraceServiceResponse`, or the `google.rpc.Status` of a refusal, from its JSON form. */
export function encodeAnswer(name: 'Response' | 'Status', json: object): Uint8Array {
  const type = root.lookupType(name);
  return type.encode(type.fromObject(json)).finish();
}
