swagger: "2.0"
info:
  title: shopv1/shop.proto
  version: version not set
tags:
  - name: Shop
consumes:
  - application/json
produces:
  - application/json
paths:
  /v1/orders:
    post:
      operationId: Shop_CreateOrder
      responses:
        "200":
          description: A successful response.
          schema:
            $ref: '#/definitions/v1Order'
        "429":
          description: '`RESOURCE_EXHAUSTED`: the order quota is used up'
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - RESOURCE_EXHAUSTED
        default:
          description: An unexpected error response.
          schema:
            $ref: '#/definitions/rpcStatus'
      parameters:
        - name: body
          in: body
          required: true
          schema:
            $ref: '#/definitions/v1Order'
      tags:
        - Shop
  /v1/orders/{id}:
    get:
      operationId: Shop_GetOrder
      responses:
        "200":
          description: A successful response.
          schema:
            $ref: '#/definitions/v1Order'
        "500":
          description: '`INTERNAL`: id is required'
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - INTERNAL
        "503":
          description: '`UNAVAILABLE`: order not found'
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - UNAVAILABLE
        default:
          description: An unexpected error response.
          schema:
            $ref: '#/definitions/rpcStatus'
      parameters:
        - name: id
          in: path
          required: true
          type: string
      tags:
        - Shop
    delete:
      operationId: Shop_CancelOrder
      responses:
        "200":
          description: A successful response.
          schema:
            $ref: '#/definitions/v1Order'
        "500":
          description: '`UNKNOWN`: the server failed'
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - UNKNOWN
        default:
          description: An unexpected error response.
          schema:
            $ref: '#/definitions/rpcStatus'
      parameters:
        - name: id
          in: path
          required: true
          type: string
      tags:
        - Shop
  /v1/orders/{id}:pay:
    post:
      operationId: Shop_Pay
      responses:
        "200":
          description: A successful response.
          schema:
            $ref: '#/definitions/v1Order'
        "404":
          description: '`NOT_FOUND`: no order …'
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - NOT_FOUND
        "500":
          description: |-
            `UNKNOWN`: the server failed

            `INTERNAL`: the server failed
          schema:
            $ref: '#/definitions/rpcStatus'
          x-grpc-codes:
            - UNKNOWN
            - INTERNAL
        default:
          description: An unexpected error response.
          schema:
            $ref: '#/definitions/rpcStatus'
      parameters:
        - name: id
          in: path
          required: true
          type: string
      tags:
        - Shop
definitions:
  protobufAny:
    type: object
    properties:
      '@type':
        type: string
    additionalProperties: true
  rpcStatus:
    type: object
    properties:
      code:
        type: integer
        format: int32
      message:
        type: string
      details:
        type: array
        items:
          type: object
          $ref: '#/definitions/protobufAny'
  v1Order:
    type: object
    properties:
      id:
        type: string
      cents:
        type: string
        format: int64
      paid:
        type: boolean
