package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

var errGone = errors.New("the note is gone")

type note struct {
	ID       types.String `tfsdk:"id" json:"-"`
	Title    string       `tfsdk:"title" json:"title"`
	Priority int64        `tfsdk:"priority" json:"priority"`
	Tags     []string     `tfsdk:"tags" json:"tags"`
}

// notes is the resource bench_note.
type notes struct{ server string }

// source is a plan or a state.
type source interface {
	Get(context.Context, any) diag.Diagnostics
}

func (*notes) Metadata(_ context.Context, _ resource.MetadataRequest, response *resource.MetadataResponse) {
	response.TypeName = "bench_note"
}

func (*notes) Schema(_ context.Context, _ resource.SchemaRequest, response *resource.SchemaResponse) {
	response.Schema.Attributes = map[string]schema.Attribute{
		"id":       schema.StringAttribute{Computed: true, PlanModifiers: []planmodifier.String{stringplanmodifier.UseStateForUnknown()}},
		"title":    schema.StringAttribute{Required: true},
		"priority": schema.Int64Attribute{Required: true},
		"tags":     schema.ListAttribute{Required: true, ElementType: types.StringType},
	}
}

func (r *notes) Configure(_ context.Context, request resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.server, _ = request.ProviderData.(string)
}

// call sends one request about `about`, and reads the answer back into it.
func (r *notes) call(ctx context.Context, method string, about *note) error {
	address := r.server + "/notes"
	if method != http.MethodPost {
		address += "/" + url.PathEscape(about.ID.ValueString())
	}
	var body []byte
	if method == http.MethodPost || method == http.MethodPut {
		body, _ = json.Marshal(about)
	}
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	switch {
	case err != nil || response.StatusCode == http.StatusNoContent:
		return err
	case response.StatusCode == http.StatusNotFound:
		return errGone
	case response.StatusCode >= 300:
		return fmt.Errorf("%s: %s", response.Status, text)
	}
	answer := struct {
		*note
		ID string `json:"id"`
	}{note: about}
	err = json.Unmarshal(text, &answer)
	about.ID = types.StringValue(answer.ID)
	return err
}

// run takes the note in `from` through one call, and leaves the outcome in `state`.
func (r *notes) run(ctx context.Context, method string, from source, state *tfsdk.State) diag.Diagnostics {
	var about note
	diagnostics := from.Get(ctx, &about)
	if diagnostics.HasError() {
		return diagnostics
	}
	err := r.call(ctx, method, &about)
	if errors.Is(err, errGone) && (method == http.MethodGet || method == http.MethodDelete) {
		state.RemoveResource(ctx)
	} else if err != nil {
		diagnostics.AddError(method+" failed", err.Error())
	} else if method != http.MethodDelete {
		diagnostics.Append(state.Set(ctx, about)...)
	}
	return diagnostics
}

func (r *notes) Create(ctx context.Context, request resource.CreateRequest, response *resource.CreateResponse) {
	response.Diagnostics = r.run(ctx, http.MethodPost, request.Plan, &response.State)
}

func (r *notes) Read(ctx context.Context, request resource.ReadRequest, response *resource.ReadResponse) {
	response.Diagnostics = r.run(ctx, http.MethodGet, request.State, &response.State)
}

func (r *notes) Update(ctx context.Context, request resource.UpdateRequest, response *resource.UpdateResponse) {
	response.Diagnostics = r.run(ctx, http.MethodPut, request.Plan, &response.State)
}

func (r *notes) Delete(ctx context.Context, request resource.DeleteRequest, response *resource.DeleteResponse) {
	response.Diagnostics = r.run(ctx, http.MethodDelete, request.State, &response.State)
}
