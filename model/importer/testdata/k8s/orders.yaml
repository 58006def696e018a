apiVersion: v1
kind: List
items:
  - apiVersion: v1
    kind: Service
    metadata: {name: orders, namespace: shop}
    spec: {selector: {app: orders}}
  - apiVersion: apps/v1
    kind: Deployment
    metadata: {name: orders, namespace: shop}
    spec:
      template:
        metadata: {labels: {app: orders}}
        spec:
          containers:
            - name: orders
              image: shop/orders
              env:
                - {name: DATABASE_URL, valueFrom: {secretKeyRef: {name: orders, key: url}}}
                - {name: MAIL_HOST, valueFrom: {secretKeyRef: {name: orders, key: mail}}}
                - {name: RELAY_URL, value: "smtp://$(MAIL_HOST)"}
                - {name: API_TOKEN, value: "canary-4:1234"}
              readinessProbe: {tcpSocket: {port: 80}, periodSeconds: 4, failureThreshold: 2}
  - apiVersion: autoscaling/v2
    kind: HorizontalPodAutoscaler
    metadata: {name: orders, namespace: shop}
    spec: {scaleTargetRef: {name: orders}, minReplicas: 2}
  - apiVersion: v1
    kind: Secret
    metadata: {name: orders, namespace: shop}
    stringData: {url: "postgres://shop:canary-5@postgres-0.postgres/orders", mail: canary-6.example.com}
  - apiVersion: v1
    kind: Service
    metadata: {name: postgres, namespace: shop}
    spec: {clusterIP: None, selector: {app: db}}
  - apiVersion: apps/v1
    kind: StatefulSet
    metadata: {name: db, namespace: shop}
    spec:
      template:
        metadata: {labels: {app: db}}
        spec: {containers: [{name: db, image: "postgres:17"}]}
  - apiVersion: batch/v1
    kind: CronJob
    metadata: {name: backup, namespace: shop}
    spec:
      jobTemplate:
        spec:
          template:
            spec: {containers: [{name: dump, image: "postgres:17", command: [pg_dump, -h, postgres]}]}
