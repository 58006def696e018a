apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: {name: storefront, namespace: shop}
spec:
  rules:
    - http:
        paths:
          - {path: /, backend: {service: {name: www}}}
---
apiVersion: v1
kind: Service
metadata: {name: www, namespace: shop}
spec: {selector: {app: web}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: web, namespace: shop}
spec:
  replicas: 3
  template:
    metadata: {labels: {app: web}}
    spec:
      containers:
        - name: web
          image: shop/web
          args: [--orders, "http://orders.shop.svc.cluster.local"]
          envFrom: [{configMapRef: {name: web}}]
          readinessProbe: {httpGet: {path: /healthz, port: 80}}
---
apiVersion: v1
kind: ConfigMap
metadata: {name: web, namespace: shop}
data:
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  SEARCH_URL: https://reader:canary-1@search.example.com/canary-2?key=canary-3
---
apiVersion: v1
kind: Service
metadata: {name: collector, namespace: shop}
spec: {selector: {app: collector}}
---
apiVersion: apps/v1
kind: DaemonSet
metadata: {name: collector, namespace: shop}
spec:
  template:
    metadata: {labels: {app: collector}}
    spec: {containers: [{name: main, image: otel/opentelemetry-collector}]}
