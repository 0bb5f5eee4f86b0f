overlay: 1.1.0
info:
  title: Terraform resources and data sources
  version: 1.0.0
actions:
  - target: $.paths['/sheds'].post
    description: Creates the resource shed.
    update:
      x-speakeasy-entity-operation:
        - Shed#create
  - target: $.paths['/sheds/{shed_id}'].get
    description: Reads the resource shed. The parameter shed_id is filled from id.
    update:
      x-speakeasy-entity-operation:
        - Shed#read
      parameters:
        - name: shed_id
          in: path
          required: true
          schema:
            type: integer
          x-speakeasy-match: id
  - target: $.paths['/sheds/{shed_id}'].patch
    description: Updates the resource shed. The parameter shed_id is filled from id.
    update:
      x-speakeasy-entity-operation:
        - Shed#update
      parameters:
        - name: shed_id
          in: path
          required: true
          schema:
            type: integer
          x-speakeasy-match: id
  - target: $.paths['/sheds/{shed_id}'].delete
    description: Deletes the resource shed. The parameter shed_id is filled from id.
    update:
      x-speakeasy-entity-operation:
        - Shed#delete
      parameters:
        - name: shed_id
          in: path
          required: true
          schema:
            type: integer
          x-speakeasy-match: id
  - target: $.components.schemas.Shed.properties.doorPassword
    description: doorPassword is a secret.
    update:
      x-speakeasy-param-sensitive: true
  - target: $.paths['/sheds/{shed_id}/bins'].post
    description: Creates the resource shed_bin.
    update:
      x-speakeasy-entity-operation:
        - ShedBin#create
  - target: $.paths['/sheds/{shed_id}/bins/{bin}'].get
    description: Reads the resource shed_bin. The parameter bin is filled from uuid.
    update:
      x-speakeasy-entity-operation:
        - ShedBin#read
      parameters:
        - name: bin
          in: path
          required: true
          schema:
            type: string
          x-speakeasy-match: uuid
  - target: $.paths['/sheds/{shed_id}/bins/{bin}'].put
    description: Updates the resource shed_bin. The parameter bin is filled from uuid.
    update:
      x-speakeasy-entity-operation:
        - ShedBin#update
      parameters:
        - name: bin
          in: path
          required: true
          schema:
            type: string
          x-speakeasy-match:
            path: uuid
            usePriorState: true
  - target: $.paths['/sheds/{shed_id}/bins/{bin}'].delete
    description: Deletes the resource shed_bin. The parameter bin is filled from uuid.
    update:
      x-speakeasy-entity-operation:
        - ShedBin#delete
      parameters:
        - name: bin
          in: path
          required: true
          schema:
            type: string
          x-speakeasy-match: uuid
  - target: $.components.schemas.Bin
    description: This is the ShedBin itself, without an envelope.
    update:
      x-speakeasy-entity:
        - ShedBin
  - target: $.components.schemas.Bin.properties.apiToken
    description: apiToken is a secret.
    update:
      x-speakeasy-param-sensitive: true
  - target: $.paths['/signs/{name}'].put
    description: Creates and updates the resource sign.
    update:
      x-speakeasy-entity-operation:
        - Sign#create,update
  - target: $.paths['/signs/{name}'].get
    description: Reads the resource sign.
    update:
      x-speakeasy-entity-operation:
        - Sign#read
  - target: $.paths['/signs/{name}'].delete
    description: Deletes the resource sign.
    update:
      x-speakeasy-entity-operation:
        - Sign#delete
  - target: $.paths['/settings'].patch
    description: Creates and updates the resource settings.
    update:
      x-speakeasy-entity-operation:
        - Settings#create,update
  - target: $.paths['/settings'].get
    description: Reads the resource settings.
    update:
      x-speakeasy-entity-operation:
        - Settings#read
  - target: $.paths['/sheds'].get
    description: Lists the data source sheds. Every page is read.
    update:
      x-speakeasy-entity-operation:
        - Sheds#read
      x-speakeasy-pagination:
        type: offsetLimit
        inputs:
          - name: page
            in: parameters
            type: page
        outputs:
          results: $
  - target: $.paths['/status'].get
    description: Reads the data source status.
    update:
      x-speakeasy-entity-operation:
        - Status#read
