// The benchmark's baseline: a provider for ../openapi.yaml, written by hand on terraform-plugin-framework.
package main

import (
	"context"
	"log"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

type bench struct{}

func (bench) Metadata(_ context.Context, _ provider.MetadataRequest, response *provider.MetadataResponse) {
	response.TypeName = "bench"
}

func (bench) Schema(_ context.Context, _ provider.SchemaRequest, response *provider.SchemaResponse) {
	response.Schema.Attributes = map[string]schema.Attribute{"server_url": schema.StringAttribute{Required: true}}
}

func (bench) Configure(ctx context.Context, request provider.ConfigureRequest, response *provider.ConfigureResponse) {
	var server types.String
	response.Diagnostics.Append(request.Config.GetAttribute(ctx, path.Root("server_url"), &server)...)
	response.ResourceData = server.ValueString()
}

func (bench) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{func() resource.Resource { return &notes{} }}
}

func (bench) DataSources(context.Context) []func() datasource.DataSource { return nil }

func main() {
	options := providerserver.ServeOpts{Address: "example.com/specform/bench"}
	if err := providerserver.Serve(context.Background(), func() provider.Provider { return bench{} }, options); err != nil {
		log.Fatal(err)
	}
}
