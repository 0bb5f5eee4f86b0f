openapi: 3.1.0
info:
  title: Library
  version: 1.0.0
  description: Authors and their books. The routes are those that json-server gives two collections.
servers:
  - url: http://127.0.0.1:3000
paths:
  /authors:
    post:
      operationId: createAuthor
      x-speakeasy-entity-operation: Author#create
      requestBody:
        $ref: "#/components/requestBodies/Author"
      responses:
        "201":
          $ref: "#/components/responses/Author"
  /authors/{authorId}:
    parameters:
      - name: authorId
        in: path
        required: true
        schema: { type: integer }
        x-speakeasy-match: id
    get:
      operationId: getAuthor
      x-speakeasy-entity-operation: Author#read
      responses:
        "200":
          $ref: "#/components/responses/Author"
    put:
      operationId: replaceAuthor
      x-speakeasy-entity-operation: Author#update
      requestBody:
        $ref: "#/components/requestBodies/Author"
      responses:
        "200":
          $ref: "#/components/responses/Author"
    delete:
      operationId: deleteAuthor
      x-speakeasy-entity-operation: Author#delete
      responses:
        "200":
          description: The author is gone.
  /books:
    post:
      operationId: createBook
      x-speakeasy-entity-operation: Book#create
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Book"
      responses:
        "201":
          $ref: "#/components/responses/Book"
  /books/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema: { type: integer }
    get:
      operationId: getBook
      x-speakeasy-entity-operation: Book#read
      responses:
        "200":
          $ref: "#/components/responses/Book"
    patch:
      operationId: updateBook
      x-speakeasy-entity-operation: Book#update
      # The update takes neither isbn nor authorId, so changing one of them replaces the book.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/BookDetails"
      responses:
        "200":
          $ref: "#/components/responses/Book"
    delete:
      operationId: deleteBook
      x-speakeasy-entity-operation: Book#delete
      responses:
        "200":
          description: The book is gone.
components:
  requestBodies:
    Author:
      required: true
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/Author"
  responses:
    Author:
      description: The author.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/Author"
    Book:
      description: The book.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/Book"
  schemas:
    Author:
      x-speakeasy-entity: Author
      type: object
      required: [name]
      properties:
        id: { type: integer, readOnly: true, description: Assigned by the library. }
        name: { type: string, description: The name printed on covers. }
        born: { type: integer, description: The year of birth. }
    BookDetails:
      type: object
      required: [title]
      properties:
        title: { type: string, minLength: 1, description: The title on the spine. }
        copies: { type: integer, minimum: 0, default: 1, description: How many copies the library owns. }
        subjects:
          type: array
          description: What the book is about.
          items: { type: string }
        shelf:
          type: object
          description: Where the book stands.
          properties:
            room: { type: string }
            row: { type: integer }
    Book:
      x-speakeasy-entity: Book
      allOf:
        - $ref: "#/components/schemas/BookDetails"
        - type: object
          required: [isbn, authorId]
          properties:
            id: { type: integer, readOnly: true, description: Assigned by the library. }
            isbn: { type: string, description: The ISBN of the edition. }
            authorId: { type: integer, description: The id of the author. }
