# The Shop's REST bindings, from which grpc-gateway's generator writes ../openapi.yaml.
type: google.api.Service
config_version: 3

http:
  rules:
    - {selector: shop.v1.Shop.CreateOrder, post: /v1/orders, body: "*"}
    - {selector: shop.v1.Shop.GetOrder, get: "/v1/orders/{id}"}
    - {selector: shop.v1.Shop.Pay, post: "/v1/orders/{id}:pay"}
    - {selector: shop.v1.Shop.CancelOrder, delete: "/v1/orders/{id}"}
