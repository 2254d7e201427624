package windsift.opcua;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.annotations.Description;
import org.jspecify.annotations.Nullable;
import windsift.opcua.ForecastTree.Folder;
import windsift.opcua.ForecastTree.Leaf;
import windsift.opcua.ForecastTree.Property;

/** The forecast tree as an OPC UA namespace, under Objects. A node's id is its path. */
final class ForecastAddressSpace implements AddressSpaceFragment {
    static final String NAMESPACE = "urn:windsift:forecasts";

    private static final int READ_ONLY = 1;
    private static final double MINIMUM_SAMPLING_MILLIS = 100;

    private final ForecastTree tree;
    private final UShort namespace;
    private final SubscriptionModel subscriptions;

    ForecastAddressSpace(OpcUaServer server, ForecastTree tree) {
        this.tree = tree;
        namespace = server.getNamespaceTable().add(NAMESPACE);
        subscriptions = new SubscriptionModel(server, this);
        subscriptions.startup();
    }

    void close() {
        subscriptions.shutdown();
    }

    @Override
    public AddressSpaceFilter getFilter() {
        return SimpleAddressSpaceFilter.create(id -> id.getNamespaceIndex().equals(namespace));
    }

    @Override
    public List<DataValue> read(
            ReadContext context, Double maxAge, TimestampsToReturn stamps, List<ReadValueId> items) {
        return items.stream().map(item -> read(item, stamps)).toList();
    }

    @Override
    public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
        return Collections.nCopies(values.size(), new StatusCode(StatusCodes.Bad_NotWritable));
    }

    @Override
    public List<ReferenceResult> browse(BrowseContext context, ViewDescription view, List<NodeId> ids) {
        return ids.stream()
                .map(id -> tree.find(pathOf(id))
                        .<ReferenceResult>map(node -> ReferenceResult.of(references(id, node)))
                        .orElseGet(ReferenceResult::unknown))
                .toList();
    }

    /** The references that lead here from other namespaces' nodes. The only ones are from Objects to the tree's roots. */
    @Override
    public ReferenceResult.ReferenceList gather(BrowseContext context, ViewDescription view, NodeId id) {
        return ReferenceResult.of(
                id.equals(NodeIds.ObjectsFolder)
                        ? ForecastTree.ROOTS.stream()
                                .map(root -> new Reference(
                                        id, NodeIds.Organizes, idOf(root).expanded(), Reference.Direction.FORWARD))
                                .toList()
                        : List.of());
    }

    @Override
    public void onDataItemsCreated(List<DataItem> items) {
        subscriptions.onDataItemsCreated(items);
    }

    @Override
    public void onDataItemsModified(List<DataItem> items) {
        subscriptions.onDataItemsModified(items);
    }

    @Override
    public void onDataItemsDeleted(List<DataItem> items) {
        subscriptions.onDataItemsDeleted(items);
    }

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> items) {
        subscriptions.onMonitoringModeChanged(items);
    }

    private List<Reference> references(NodeId id, ForecastTree.Node node) {
        String path = pathOf(id);
        NodeId parent = path.contains("/") ? idOf(path.substring(0, path.lastIndexOf('/'))) : NodeIds.ObjectsFolder;
        NodeId fromParent = node instanceof Property ? NodeIds.HasProperty : NodeIds.Organizes;
        List<Reference> references = new ArrayList<>();
        references.add(new Reference(id, fromParent, parent.expanded(), Reference.Direction.INVERSE));
        references.add(
                new Reference(id, NodeIds.HasTypeDefinition, typeOf(node).expanded(), Reference.Direction.FORWARD));
        if (node instanceof Folder folder) {
            for (String name : folder.children().get()) {
                NodeId child = idOf(ForecastTree.child(path, name));
                references.add(new Reference(id, NodeIds.Organizes, child.expanded(), Reference.Direction.FORWARD));
            }
        } else if (node instanceof Leaf leaf) {
            for (String name : leaf.properties().keySet()) {
                NodeId property = idOf(ForecastTree.child(path, name));
                references.add(
                        new Reference(id, NodeIds.HasProperty, property.expanded(), Reference.Direction.FORWARD));
            }
        }
        return references;
    }

    private static NodeId typeOf(ForecastTree.Node node) {
        if (node instanceof Leaf leaf) {
            return leaf.analog() == null ? NodeIds.BaseDataVariableType : NodeIds.AnalogItemType;
        }
        return node instanceof Folder ? NodeIds.FolderType : NodeIds.PropertyType;
    }

    private DataValue read(ReadValueId item, TimestampsToReturn stamps) {
        ForecastTree.Node node = tree.find(pathOf(item.getNodeId())).orElse(null);
        if (node == null) {
            return new DataValue(StatusCodes.Bad_NodeIdUnknown);
        }
        AttributeId attribute = AttributeId.from(item.getAttributeId()).orElse(null);
        if (attribute == AttributeId.Value && node instanceof Leaf leaf) {
            return DataValue.derivedValue(
                    new DataValue(
                            new Variant(leaf.value()), leaf.quality(), new DateTime(leaf.source()), DateTime.now()),
                    stamps);
        }
        if (attribute == AttributeId.Value && node instanceof Property property) {
            return DataValue.derivedValue(new DataValue(new Variant(property.value())), stamps);
        }
        Object value = attribute == null ? null : attribute(item.getNodeId(), node, attribute);
        return value == null
                ? new DataValue(StatusCodes.Bad_AttributeIdInvalid)
                : DataValue.derivedNonValue(new DataValue(new Variant(value)), stamps);
    }

    private @Nullable Object attribute(NodeId id, ForecastTree.Node node, AttributeId attribute) {
        List<String> names = ForecastTree.namesIn(pathOf(id));
        String name = names.get(names.size() - 1);
        return switch (attribute) {
            case NodeId -> id;
            case NodeClass -> node instanceof Folder ? NodeClass.Object : NodeClass.Variable;
            case BrowseName ->
                node instanceof Property ? new QualifiedName(0, name) : new QualifiedName(namespace, name);
            case DisplayName -> LocalizedText.english(name);
            case Description -> LocalizedText.english(node instanceof Leaf leaf ? leaf.description() : "");
            case WriteMask, UserWriteMask -> uint(0);
            case EventNotifier -> node instanceof Folder ? ubyte(0) : null;
            default -> node instanceof Folder ? null : variableAttribute(node, attribute);
        };
    }

    private static @Nullable Object variableAttribute(ForecastTree.Node node, AttributeId attribute) {
        return switch (attribute) {
            case DataType ->
                node instanceof Leaf leaf
                        ? requireNonNull(OpcUaDataType.fromBackingClass(
                                        leaf.value().getClass()))
                                .getNodeId()
                        : ((Property) node).dataType();
            case ValueRank -> ValueRanks.Scalar;
            case AccessLevel, UserAccessLevel -> ubyte(READ_ONLY);
            case MinimumSamplingInterval -> MINIMUM_SAMPLING_MILLIS;
            case Historizing -> false;
            default -> null;
        };
    }

    private NodeId idOf(String path) {
        return new NodeId(namespace, path);
    }

    private static String pathOf(NodeId id) {
        return id.getIdentifier() instanceof String path ? path : "";
    }
}
